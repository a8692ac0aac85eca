<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-sfctp-project">
    <comment>SFCTP Planner project</comment>
    <icon name="sfctp-planner"/>
    <glob pattern="*.sfctp"/>
  </mime-type>
</mime-info>
