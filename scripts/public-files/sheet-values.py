"""Prints the cells of each sheet of a workbook as JSON, as openpyxl reads them."""

import datetime
import json
import sys

import openpyxl


def without_zeros(text):
    return text.rstrip("0").rstrip(".") if "." in text else text


def plain(value):
    if isinstance(value, float):
        return float(f"{value:.15g}")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return without_zeros(f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}")
    if isinstance(value, (datetime.date, datetime.time)):
        return without_zeros(value.isoformat())
    return value


def rows_of(sheet):
    for row in sheet.iter_rows():
        cells = {cell.column: plain(cell.value) for cell in row if cell.value not in (None, "")}
        if cells:
            yield cells


with open(sys.argv[1], "rb") as file:
    workbook = openpyxl.load_workbook(file, data_only=True)
    print(json.dumps({sheet.title: list(rows_of(sheet)) for sheet in workbook.worksheets}))
