"""The one reader of the sheets that wards keep: xlsx, xls, ods, CSV or pasted text."""
