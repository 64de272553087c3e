"""Finding a bag's files, and reading one whatever its storage and compression."""

import io
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml
from zstandard import ZstdDecompressor

from hier_analysis.bags.channel import Stored, Wanted
from hier_analysis.bags.mcap_file import read_mcap
from hier_analysis.bags.sqlite_file import read_sqlite
from hier_analysis.ordering import natural
from hier_common.errors import InputError

METADATA = "metadata.yaml"
ENDINGS = (".mcap", ".db3", ".mcap.zstd", ".db3.zstd")
LARGEST_METADATA = 2**26  # bytes


def bag_files(path: Path) -> list[Path]:
    """The storage files of a bag's folder, in order; or the one file that `path` is."""
    if not path.exists():
        raise InputError(f"{path} does not exist")
    if path.is_file() and path.name != METADATA:
        if not path.name.endswith(ENDINGS):
            raise InputError(f"{path} is not a rosbag2 file: its name must end in .mcap or .db3")
        return [path]
    folder = path if path.is_dir() else path.parent
    found = {f.name: f for f in folder.iterdir() if f.is_file() and f.name.endswith(ENDINGS)}
    listed = _listed(folder / METADATA)
    # Either form will do: playing a compressed bag leaves unpacked copies beside its files.
    stems = {name.removesuffix(".zstd"): found[name] for name in sorted(found, reverse=True)}
    if missing := [name for name in listed if name.removesuffix(".zstd") not in stems]:
        raise InputError(f"{folder} lacks {', '.join(missing)}, which its {METADATA} lists")
    if not stems:
        raise InputError(f"{folder} is neither a run nor a bag: it has no .mcap or .db3 file")
    if listed:
        return [found.get(name) or stems[name.removesuffix(".zstd")] for name in listed]
    return [stems[name] for name in sorted(stems, key=natural)]


def _listed(metadata: Path) -> list[str]:
    """The files that metadata.yaml names. It is written last, so it may be absent or unfinished."""
    try:
        with metadata.open("rb") as file:
            text = file.read(LARGEST_METADATA)
        data = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        names = data["rosbag2_bagfile_information"]["relative_file_paths"]
        return [Path(name).name for name in names] if isinstance(names, list) else []
    except (OSError, yaml.YAMLError, LookupError, TypeError, ValueError, RecursionError):
        return []


class BagFile:
    """One storage file, which can be read many times."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._unpacked: TemporaryDirectory[str] | None = None

    def read(self, wanted: Wanted) -> Stored:
        """The wanted channels' messages. Raises CutShort or Damaged where it must stop."""
        name = self.path.name
        if name.endswith(".db3"):
            yield from read_sqlite(self.path, wanted)
        elif name.endswith(".db3.zstd"):
            yield from read_sqlite(self._unpack(), wanted)
        else:
            with self._open() as file:
                yield from read_mcap(file, wanted)

    def _open(self) -> io.BufferedReader:
        try:
            file = self.path.open("rb")
        except OSError as error:
            raise InputError(f"cannot read {self.path}: {error.strerror}") from None
        if self.path.suffix != ".zstd":
            return file
        stream = ZstdDecompressor().stream_reader(file, read_across_frames=True)
        return io.BufferedReader(stream)  # type: ignore[type-var,return-value]

    def _unpack(self) -> Path:
        """SQLite cannot read a stream, so it gets a copy that lasts as long as this object."""
        if self._unpacked is None:
            folder = TemporaryDirectory(prefix="hier-bag-")
            with self._open() as source, Path(folder.name, "bag.db3").open("wb") as copy:
                shutil.copyfileobj(source, copy)
            self._unpacked = folder
        return Path(self._unpacked.name, "bag.db3")
