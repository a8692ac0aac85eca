"""Whether a draft can take a file's place without changing whose it is, or who may use it."""

import ctypes
import errno
import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

from sfctp_gui.system import windows

_COPYFILE_ACL, _COPYFILE_XATTR = 1, 4


def take_after(draft: Path, path: Path) -> bool:
    """Give the draft the file's owner, group, permissions and attributes, and say whether it has them all."""
    if sys.platform == "win32":
        # The rest is carried over when the file is replaced.
        return windows.owner_and_group(draft) == windows.owner_and_group(path)
    old, new = path.stat(), draft.stat()
    # One by one, because a user who may not give a file away may still share it with its group.
    with suppress(OSError):
        if new.st_gid != old.st_gid:
            os.chown(draft, -1, old.st_gid)
    with suppress(OSError):
        os.chmod(draft, stat.S_IMODE(old.st_mode))
    try:
        _copy_attributes(path, draft)
        if new.st_uid != old.st_uid:
            os.chown(draft, old.st_uid, -1)
    except OSError:
        return False
    # Some network drives accept such changes and ignore them.
    new = draft.stat()
    return (new.st_uid, new.st_gid, new.st_mode) == (old.st_uid, old.st_gid, old.st_mode)


def _copy_attributes(path: Path, draft: Path) -> None:
    """Extended attributes, with the access control list."""
    if sys.platform == "darwin":
        flags = _COPYFILE_ACL | _COPYFILE_XATTR
        if ctypes.CDLL(None, use_errno=True).copyfile(bytes(path), bytes(draft), None, flags):
            raise OSError(ctypes.get_errno(), "The attributes could not be copied")
    elif sys.platform == "linux":
        try:
            old, new = ({name: os.getxattr(each, name) for name in os.listxattr(each)} for each in (path, draft))
        except OSError as error:
            if error.errno == errno.ENOTSUP:
                return
            raise
        # The draft may have been given a list by its folder.
        for name in new.keys() - old.keys():
            os.removexattr(draft, name)
        for name, value in old.items() - new.items():
            os.setxattr(draft, name, value)
