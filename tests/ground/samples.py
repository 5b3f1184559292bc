"""Small files in each format, all holding the motion GAL at 100 samples a second."""

import io

import numpy as np
import openpyxl

GAL = np.array([1.5, -2.25, -130.5, 3.0, -0.125, 47.0, -8.5, -9.0, 0.25, 98.625])


def block(values, field, per_line):
    rows = (values[k : k + per_line] for k in range(0, len(values), per_line))
    return "".join("".join(format(value, field) for value in row) + "\n" for row in rows)


def at2(values=GAL):
    header = (
        f"PEER NGA\nA test\nACCELERATION IN UNITS OF CM/S/S\nNPTS= {len(values)}, DT= .01 SEC\n"
    )
    return header + block(values, "25.16E", 5)


def smc(values=GAL, kind="2 CORRECTED ACCELEROGRAM", rate=100.0):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[15:17], reals[1] = (2, len(values)), rate
    text = f"{kind}\n*\nST1\n 2001 A test\n*\nstation = Dam\n" + "*\n" * 5
    numbers = block(integers, "10d", 8) + block(reals, "15.7E", 5)
    return text + numbers + "|\n|1.5 2.5 a comment\n" + block(values, "10.4f", 8)


def csmip(*channels):
    text = ""
    for number, values in enumerate(channels or [GAL], start=1):
        text += f"CORRECTED ACCELEROGRAM  X1  CHAN  {number}: 90 DEG  FROM\n"
        text += f"UNCORRECTED ACCELEROGRAM DATA\nA TEST\n\n\n\nDAM\nCHAN  {number}: 90 DEG\n"
        text += "    1    113043 3251\n      .041      .630\n"
        for name, unit, factor in (("ACCEL", "CM/SEC/SEC", 1), ("VELOC", "CM/SEC", 0.1)):
            text += f"   {len(values)} POINTS OF {name} DATA EQUALLY SPACED AT  .010 SEC.  "
            text += f"(UNITS: {unit})\n" + block(factor * values, "10.5f", 8)
        text += f"/&  ----------  END OF DATA FOR CHANNEL  {number}  ----------\n"
    return text + "\x1a"


def cosmos(values=GAL, kind="Corrected acceleration", units="cm/sec2(04)"):
    reals = [-999.0] * 100
    reals[33], reals[61] = 0.02, 10.0  # the raw step in s, and this series' in ms
    return (
        f"{kind}    (Format v01.20 with 13 text lines)\nRecord of a test\n"
        + "text\n" * 11
        + " 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
        + block([-999] * 100, "8d", 10)
        + " 100 Real-header values follow on  20 lines, Format= (5F15.6)\n"
        + block(reals, "15.6f", 5)
        + '   1 Comment line(s) follow, each starting with a "|":\n| 3 things\n'
        + f"  {len(values)} {kind.split()[-1]} pts, approx 1 secs, units={units},Format=(4F10.5)\n"
        + block(values, "10.5f", 4)
        + "End-of-data for Chan1\n"
    )


def esm(values=GAL, kind="ACCELERATION", units="cm/s^2"):
    header = (
        f"EVENT_NAME: TEST\nVS30_M/S: \nSAMPLING_INTERVAL_S: 0.010000\nNDATA: {len(values)}\n"
        f"STREAM: HNE\nUNITS: {units}\nPGA_CM/S^2: -130.5\nDATA_TYPE: {kind}\nUSER5: \n"
    )
    return header + block(values, "f", 1)


def knet(values=GAL):
    entries = {
        "Origin Time": "2001/02/03 04:05:00",
        **dict.fromkeys(["Lat.", "Long.", "Depth. (km)", "Mag."], "7"),
        "Station Code": "ABC001",
        **dict.fromkeys(["Station Lat.", "Station Long.", "Station Height(m)", "Record Time"], "7"),
        "Sampling Freq(Hz)": "100Hz",
        "Duration Time(s)": len(values) / 100,
        "Dir.": "N-S",
        "Scale Factor": "2000(gal)/8000000",
        "Max. Acc. (gal)": "130.500",
        "Last Correction": "2001/02/03 04:05:00",
        "Memo.": "",
    }
    header = "".join(f"{label:18}{value}\n" for label, value in entries.items())
    return header + block(np.round(4000 * values - 7777).astype(int), "9d", 8)


def csv(values=GAL):
    return "time (s),acc (gal)\n" + "".join(f"{k / 100},{v}\n" for k, v in enumerate(values))


def xlsx(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(file)
    return file.getvalue()


FORMATS = {make.__name__: make for make in (at2, smc, csmip, cosmos, esm, knet, csv)}
SPECTRUM = "Period (s),Sa (g)\n0,0.4\n0.12,1.0\n0.6,1.0\n2,0.3\n4,0.15\n"
