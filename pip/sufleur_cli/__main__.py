import os
import subprocess
import sys

from sufleur_cli import find_sufleur_bin


def main() -> None:
    command = [find_sufleur_bin(), *sys.argv[1:]]
    if sys.platform != "win32":
        os.execv(command[0], command)
    # Windows has no exec: there, `execv` would return to the shell at once.
    try:
        sys.exit(subprocess.call(command))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
