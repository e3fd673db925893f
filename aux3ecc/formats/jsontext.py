"""Parse JSON, for graphs, claims, cases and reports alike."""

import gc
import json
from typing import Any

from aux3ecc.formats.source import TOO_DEEP, Source


def parse_json(source: Source) -> Any:
    """Any JSON document. A key given twice is refused, since one of the two would go unread."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(record := dict(pairs)) < len(pairs):
            source.fail(None, "an object has the same key twice")
        return record

    text, collecting = source.data.decode(), gc.isenabled()
    gc.disable()  # collections take longer than the parsing, and can free nothing
    try:
        return json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        source.fail(error.lineno, f"truncated or malformed JSON: {error.msg}")
    except RecursionError:
        source.fail(1, TOO_DEEP)
    except ValueError as error:
        if type(error) is not ValueError:
            raise
        source.fail(None, "a number has too many digits")
    finally:
        if collecting:
            gc.enable()
