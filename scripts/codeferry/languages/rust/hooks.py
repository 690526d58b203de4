import subprocess
from pathlib import Path

from codeferry.languages import Language


class Hooks(Language):
    def find_program(self, names: str) -> Path | None:
        """rustup's `rustc` only stands in for one in the home folder, which the sandbox hides."""
        program = super().find_program(names)
        if program is None or names != "rustc":
            return program
        asked = subprocess.run([program, "--print", "sysroot"], capture_output=True, text=True)
        return None if asked.returncode else Path(asked.stdout.strip(), "bin", "rustc")
