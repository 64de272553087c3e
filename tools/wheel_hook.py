"""Hatch's build hook: compiles hier_msgs and adds it to the wheel."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class MessagesHook(BuildHookInterface):
    """The libraries go to the environment's lib/, where the ROS 2 wheels look for them."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Build the messages in a scratch folder, and list their files."""
        self._scratch = TemporaryDirectory()
        folder, prefix = Path(self._scratch.name, "build"), Path(self._scratch.name, "prefix")
        script = Path(self.root, "tools", "build_messages.py")
        subprocess.run([sys.executable, script, folder, prefix], check=True)
        tf = [folder.with_name("tf"), prefix, script.with_name("tf2_msgs")]
        subprocess.run([sys.executable, script, *tf], check=True)
        for name in ("hier_msgs", "tf2_msgs"):
            package = next(prefix.glob(f"lib/python3*/site-packages/{name}"))
            build_data["force_include"][str(package)] = name
        for pattern in ("lib/*.so", "share/hier_msgs/msg", "share/hier_msgs/srv"):
            for path in prefix.glob(pattern):
                build_data["shared_data"][str(path)] = str(path.relative_to(prefix))
        build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        """Remove the scratch folder."""
        self._scratch.cleanup()
