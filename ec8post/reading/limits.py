"""The largest input that is read. Each limit is far above a real building, and stops a mistake from filling memory."""

MAX_FILE_BYTES = 2 * 1024**3
"""One CSV or text file."""
MAX_SETTINGS_BYTES = 1024**2
MAX_INFLATED_BYTES = 1024**3
"""What a compressed file may unpack to."""
MAX_WORKBOOK_BYTES = 400 * 1024**2
"""What a workbook may unpack to. A sheet is held in memory whole, hence the lower limit."""
MAX_CELLS = 12_000_000
"""Rows times columns of a workbook's sheets, or of a CSV file that has to be read cell by cell."""
MAX_COLUMNS = 1_000
MAX_ROWS = 20_000_000
"""One table."""
MAX_NODES = 500_000
MAX_MEMBERS = 500_000
MAX_RANGE = 10_000_000
"""The ids that a range such as 101-124 may span. It need not be full."""
MAX_CASES = 5_000
"""Load cases, combinations and modes together."""
MAX_ID_LENGTH = 200
MAX_MAGNITUDE = 1e30
"""Any number in a table."""
