"""ec8post's own tables: a folder of CSV files, or a workbook with a sheet per table."""

from pathlib import Path

import pandas as pd

from ec8post.model.schema import SOURCE_TABLES
from ec8post.model.source import Request, Source, Table


def recognises(path: Path) -> int:
    return int(path.is_dir())


def read(request: Request) -> Source:
    tables = {}
    for name in SOURCE_TABLES:
        if (path := request.paths[0] / f"{name}.csv").exists():
            rows = pd.read_csv(path, dtype=str, keep_default_na=False)
            tables[name] = Table(rows.set_axis(rows.index + 2), path.name)
    return Source(tables)
