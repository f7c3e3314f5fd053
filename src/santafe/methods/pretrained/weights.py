"""Where a pretrained model's weights are: in a folder, or in the cache of the Hugging Face hub."""

import re
from contextlib import suppress
from pathlib import Path

from santafe.errors import Unavailable

_WEIGHTS = "*.safetensors"


def is_folder(model: str) -> bool:
    return Path(model).expanduser().is_dir()


def weights_folder(model: str, revision: str | None) -> Path:
    """It downloads them if need be. A folder of the hub's cache is named after its commit."""
    if is_folder(model):
        folder = Path(model).expanduser().resolve()
        if not any(folder.glob(_WEIGHTS)):
            raise Unavailable(f"{folder} holds no .safetensors file. Give the weights' own folder.")
        return folder
    from huggingface_hub import snapshot_download

    def snapshot(offline: bool) -> Path:
        files = ["*.json", _WEIGHTS]
        return Path(
            snapshot_download(
                model, revision=revision, allow_patterns=files, local_files_only=offline
            )
        )

    if re.fullmatch("[0-9a-f]{40}", revision or ""):  # A commit cannot change, so ask nobody.
        with suppress(OSError, ValueError):
            if any((folder := snapshot(offline=True)).glob(_WEIGHTS)):
                return folder
    try:
        folder = snapshot(offline=False)
    except Exception as error:  # The hub's client has many kinds, and its HTTP library more.
        raise _unavailable(model, type(error).__name__) from error
    if not any(folder.glob(_WEIGHTS)):
        raise _unavailable(model, "it has no safetensors file")
    return folder


def _unavailable(model: str, why: str) -> Unavailable:
    return Unavailable(
        f"The weights of {model} are in no folder, and the Hugging Face hub did not give them "
        f"({why}). Check `model`, `revision` and the connection, or give a folder as `model`."
    )
