"""Build the bundle, test it, and wrap it for this system. `packaging/build` runs this in the project's environment."""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from environment import COMPILE, QT_PACKAGES, ROOT, run

from sfctp_gui import __version__
from sfctp_gui.solve.compiling.processors import baseline
from sfctp_gui.system.folders import APP_ID

HERE, DIST, RESOURCES = ROOT / "packaging", ROOT / "dist", ROOT / "resources"
BUNDLE, APP = DIST / APP_ID, DIST / "SFCTP Planner.app"
STEM = f"{APP_ID}-{__version__}"
CONTROL = """Package: {name}
Version: {version}
Architecture: {architecture}
Maintainer: SFCTP Planner project
Installed-Size: {kilobytes}
Depends: {depends}
Section: misc
Priority: optional
Description: plan shipments when carriers charge by slab
 Opens a workbook of plants, customers and slab rates, finds the cheapest
 loads for every lane, and exports the plan.
"""


def compile_for_shipping(work):
    """The folder of kernels for the baseline processor, or nothing if this machine cannot run those."""
    if not (target := baseline()):
        return ""
    settings = {
        "SFCTP_CACHE": str(work / "shipped"),
        "NUMBA_CPU_NAME": target.name,
        "NUMBA_CPU_FEATURES": target.features,
    }
    run(sys.executable, "-c", COMPILE, env={**os.environ, **settings})
    return str(next(filter(Path.is_dir, (work / "shipped" / "kernels").iterdir())))


def self_test(work, has_kernels):
    """On the shipped kernels. Then as on an older processor, which must compile its own, and find them again."""
    program = (APP / "Contents" / "MacOS" if sys.platform == "darwin" else BUNDLE) / "sfctp"
    environment = {**os.environ, "SFCTP_HOME": str(work / "home"), "SFCTP_CACHE": str(work / "cache")}
    older = {**environment, "NUMBA_CPU_NAME": "generic"}
    runs = [("shipped", work, environment)] * has_kernels + [("compiled", work, older), ("cached", DIST, older)]
    for origin, folder, settings in runs:
        test = subprocess.run([program, "self-test"], cwd=folder, env=settings, capture_output=True)
        print(test.stdout.decode(errors="replace"), flush=True)
        if test.returncode or f"kernels {origin}".encode() not in test.stdout:
            sys.exit(f"The bundle failed its self-test with {origin} kernels.")


def wrap_for_linux(work):
    run("tar", "--owner=0", "--group=0", "-cJf", DIST / f"{STEM}-linux-{platform.machine()}.tar.xz", "-C", DIST, APP_ID)
    if shutil.which("dpkg-deb"):
        make_deb(work / "deb")


def make_deb(root):
    shutil.copytree(BUNDLE, root / "opt" / APP_ID, symlinks=True)
    for source, target in {
        RESOURCES / f"{APP_ID}.desktop": f"applications/{APP_ID}.desktop",
        RESOURCES / f"{APP_ID}.xml": f"mime/packages/{APP_ID}.xml",
        RESOURCES / "icon.png": f"icons/hicolor/256x256/apps/{APP_ID}.png",
        next(BUNDLE.rglob("third-party-notices.txt")): f"doc/{APP_ID}/copyright",
    }.items():
        (root / "usr/share" / target).parent.mkdir(parents=True)
        shutil.copyfile(source, root / "usr/share" / target)
    (root / "usr/bin").mkdir()
    for name in ("sfctp", "sfctp-gui"):
        (root / "usr/bin" / name).symlink_to(f"/opt/{APP_ID}/{name}")
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    libraries = [f"libc6 (>= {platform.libc_ver()[1]})", "libstdc++6", "zlib1g", "libzstd1", *QT_PACKAGES]
    control = CONTROL.format(
        name=APP_ID,
        version=__version__,
        architecture=architecture,
        kilobytes=sum(path.lstat().st_size for path in root.rglob("*")) // 1024,
        depends=", ".join([*libraries, "shared-mime-info", "hicolor-icon-theme"]),
    )
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN" / "control").write_text(control)
    run("chmod", "-R", "u=rwX,go=rX", root)
    run("dpkg-deb", "--root-owner-group", "-Zxz", "--build", root, DIST / f"{APP_ID}_{__version__}_{architecture}.deb")


def nsis_arguments(bundle, installer):
    return ["-V2", f"-DVERSION={__version__}", f"-DBUNDLE={bundle}", f"-DINSTALLER={installer}", HERE / "installer.nsi"]


def wrap_for_windows(_):
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if not (compiler := shutil.which("makensis") or shutil.which("makensis", path=usual)):
        sys.exit(f"The bundle is in {BUNDLE}. For the installer, run `winget install NSIS.NSIS` and build again.")
    run(compiler, *nsis_arguments(BUNDLE, DIST / f"{STEM}-setup.exe"))


def wrap_for_macos(work):
    shutil.copytree(APP, work / "image" / APP.name, symlinks=True)
    (work / "image" / "Applications").symlink_to("/Applications")
    image = DIST / f"{STEM}-macos-{platform.machine()}.dmg"
    run("hdiutil", "create", "-volname", APP.stem, "-srcfolder", work / "image", "-format", "ULMO", image)


def main():
    shutil.rmtree(DIST, ignore_errors=True)
    os.environ["XZ_OPT"] = "--threads=0"
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        places = "--distpath", DIST, "--workpath", work / "build"
        kernels = os.environ["SFCTP_KERNELS_TO_SHIP"] = compile_for_shipping(work)
        run(sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", *places, HERE / "bundle.spec")
        self_test(work, bool(kernels))
        {"win32": wrap_for_windows, "darwin": wrap_for_macos}.get(sys.platform, wrap_for_linux)(work)
    for path in sorted(filter(Path.is_file, DIST.iterdir())):
        print(f"{path.stat().st_size / 1e6:6.1f} MB  {path}")


if __name__ == "__main__":
    main()
