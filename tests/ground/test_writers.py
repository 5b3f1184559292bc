import csv
import io

import numpy as np
import pandas as pd
import pytest

import rvlib as rv

# As format 1 wrote it. Every later release must read this.
FORMAT_1 = (
    '# rvlib record 1\n"# title: Dam, \\u{5c} velocity (g)"\n# dt = 0.0078125 s\n'
    "time (s),acceleration (m/s2)\n0,0.5\n0.0078125,-1.25\n0.015625,1e-05\n"
)


def test_format_1_also_after_a_spreadsheet_saved_it():
    padded = (
        FORMAT_1.replace("record 1", "record 1,").replace('(g)"', '(g)",').replace(" s\n", " s,\n")
    )
    for text in (FORMAT_1, padded.replace("0.0078125,", "0.007813,")):
        record = rv.read_record(text.encode())
        assert (record.title, record.dt) == ("Dam, \\ velocity (g)", 1 / 128)
        assert record.acceleration.tolist() == [0.5, -1.25, 1e-5]
    with pytest.raises(ValueError, match="newer rvlib"):
        rv.read_record(FORMAT_1.replace("record 1", "record 2").encode())


def test_a_written_file_is_plain_csv_in_the_chosen_units(tmp_path):
    record = rv.datasets.el_centro()
    rv.write_record(record, tmp_path / "a.csv", units="g")
    column = pd.read_csv(tmp_path / "a.csv", skiprows=3)["acceleration (g)"]
    assert column.to_numpy() == pytest.approx(record.acceleration / rv.G)
    assert rv.read_record(tmp_path / "a.csv").acceleration == pytest.approx(record.acceleration)


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_cell_is_a_formula(delimiter):
    title, file = '=1+1;=2,"=3"\n=4\t@x', io.StringIO()
    rv.write_record(rv.Record([1, 2], 0.1, title), file)
    rv.write_table({"=name": ["=1+1", " @x", "-2+3"], "x (m)": [-1.5, 0, 2]}, file)
    cells = [
        cell
        for row in csv.reader(io.StringIO(file.getvalue()), delimiter=delimiter)
        for cell in row
    ]
    assert not [cell for cell in cells if cell.strip().startswith(("=", "@", "+", "-2+"))]
    assert file.getvalue().endswith("'=1+1,-1.5\n' @x,0.0\n'-2+3,2.0\n")


def test_tables_need_units_and_keep_their_index():
    table, file = pd.DataFrame({"sa": [1.0, np.nan]}, pd.Index([0.5, 1], name="T")), io.BytesIO()
    with pytest.raises(ValueError, match="'T' has no unit"):
        rv.write_table(table, file, {"sa": "g"})
    rv.write_table(table, file, {"sa": "m/s²", "T": "s"})
    assert file.getvalue().decode("utf-8-sig") == "T (s),sa (m/s²)\n0.5,1.0\n1.0,\n"
    rv.write_table(rv.inelastic.cd_study(periods=0.3, count=1), file := io.StringIO())
    assert file.getvalue().startswith(
        "structure,period (s),damping,motion,ground_period (s),pga (m/s2)"
    )


def test_a_unit_is_not_written_twice():
    rv.write_table({"x (m)": [1.5]}, file := io.StringIO(), {"x (m)": "m"})
    assert file.getvalue() == "x (m)\n1.5\n"


def test_what_cannot_be_written(tmp_path):
    with pytest.raises(ValueError, match=r"end its name in \.csv"):
        rv.write_record(rv.Record([1, 2], 0.1), tmp_path / "motion.xlsx")
    with pytest.raises(ValueError, match="table must have flat columns of equal length"):
        rv.write_table({"x (m)": [1, 2], "y (m)": [1]}, io.StringIO())
    with pytest.raises(ValueError, match="units must map"):
        rv.write_table({"x": [1]}, io.StringIO(), "m")
