"""Write one small record as the workbooks that people really have.

Run as `python write_workbook_fixtures.py ../resources/workbooks`, with openpyxl, XlsxWriter and xlwt installed,
and LibreOffice on the path.
Alto has 36 months from January 2001, with flow 100.125 + month * month % 17. Baixo has twice that.
"""

import datetime
import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl
import xlsxwriter
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904, to_excel

HEADER = ("date", "Alto", "Baixo")
ALTO = [(datetime.date(2001 + month // 12, month % 12 + 1, 1), 100.125 + month * month % 17) for month in range(36)]


def with_openpyxl(out: Path) -> None:
    def save(name: str, sheets: dict[str, list[tuple[object, ...]]], hidden: str = "") -> None:
        book = openpyxl.Workbook()
        book.remove(book.active)
        if "1904" in name:
            book.epoch = CALENDAR_MAC_1904
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            sheet.sheet_state = "hidden" if title == hidden else "visible"
            for row in rows:
                sheet.append(row)
        book.save(out / name)

    both: list[tuple[object, ...]] = [HEADER, *((date, flow, 2 * flow) for date, flow in ALTO)]
    notes: list[tuple[object, ...]] = [("Made-up flows",), ("Exported", datetime.date(2024, 1, 31))]
    save("dates-1900.xlsx", {"Flows": both})
    save("dates-1904.xlsx", {"Flows": both})
    save("notes-first.xlsx", {"Read me": notes, "Old": both[:9], "Vazões": both, "Empty": []}, hidden="Old")
    save("unsaved-footer.xlsx", {"Flows": [*both, ("Mean", "=AVERAGE(B2:B37)", "=AVERAGE(C2:C37)")]})
    save("unsaved-formulas.xlsx", {"Flows": [HEADER, *((*row, f"=2*B{at}") for at, row in enumerate(ALTO, 2))]})
    save("bare-days-1904.xlsx", {"Flows": [HEADER, *((to_excel(d, CALENDAR_MAC_1904), q, 2 * q) for d, q in ALTO)]})
    save(
        "sheet-per-plant.xlsx",
        {name: [("date", "flow"), *((d, times * q) for d, q in ALTO)] for name, times in (("Alto", 1), ("Baixo", 2))},
    )


def with_xlsxwriter(out: Path) -> None:
    for name, saved in (("formulas.xlsx", 2), ("zeroed-formulas.xlsx", 0)):
        with xlsxwriter.Workbook(out / name) as book:
            sheet = book.add_worksheet("Flows")
            month = book.add_format({"num_format": "[$-416]mmm/yy;@"})
            flow = book.add_format({"num_format": '#,##0.0 "m3/s";[Red]-0.0'})
            sheet.merge_range("B1:D1", "Monthly flows")
            sheet.write_row("B3", HEADER)
            for at, (date, value) in enumerate(ALTO, 4):
                sheet.write_datetime(f"B{at}", date, month)
                sheet.write_number(f"C{at}", value, flow)
                sheet.write_formula(f"D{at}", f"=2*C{at}", flow, saved * value)
            sheet.write_formula("D40", '=IF(C40="","",2*C40)', flow, "")
            chart = book.add_chart({"type": "line"})
            chart.add_series({"values": "=Flows!$C$4:$C$39"})
            book.add_chartsheet().set_chart(chart)
    with xlsxwriter.Workbook(out / "month-titles.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ("plant", "year"))
        sheet.write_row("C1", [date for date, _ in ALTO[:12]], book.add_format({"num_format": "mmm"}))
        for at in range(6):
            flows = [(1 + at // 3) * value for _, value in ALTO[at % 3 * 12 :][:12]]
            sheet.write_row(at + 1, 0, (HEADER[1 + at // 3], 2001 + at % 3, *flows))
    with xlsxwriter.Workbook(out / "date-and-time.xlsx") as book:
        sheet = book.add_worksheet()
        day, time = book.add_format({"num_format": 14}), book.add_format({"num_format": 20})
        sheet.write_row("A1", ("date", "time", "Alto", "Baixo"))
        for at in range(62):
            sheet.write_datetime(at + 1, 0, datetime.date(2001, 1, 1 + at // 2), day)
            sheet.write_datetime(at + 1, 1, datetime.time(6 + at % 2 * 12), time)
            sheet.write_row(at + 1, 2, (10 + at % 2 * 12, 3))
        sheet.write_formula("D7", "=NA()", None, "#N/A")


def with_xlwt(out: Path) -> None:
    book = xlwt.Workbook()
    book.add_sheet("Flows").write(0, 0, "date")
    book.save(str(out / "old.xls"))


def with_libreoffice(out: Path) -> None:
    """The same flows on 36 days from 28 January 1900, and in 36 months from January 1898."""
    days = [datetime.date(1900, 1, 28) + datetime.timedelta(day) for day in range(36)]
    months = [date.replace(year=date.year - 103) for date, _ in ALTO]
    for name, dates in (("libreoffice-days", days), ("libreoffice-months", months)):
        with tempfile.TemporaryDirectory() as scratch:
            text = Path(scratch, name + ".csv")
            rows = (f"{date},{flow},{2 * flow}\n" for date, (_, flow) in zip(dates, ALTO, strict=True))
            text.write_text("date,Alto,Baixo\n" + "".join(rows))
            subprocess.run(["soffice", "--headless", "--convert-to", "xlsx", "--outdir", out, text], check=True)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    with_openpyxl(folder)
    with_xlsxwriter(folder)
    with_xlwt(folder)
    with_libreoffice(folder)
