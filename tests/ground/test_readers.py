import numpy as np
import pytest
from numpy.testing import assert_allclose

import rvlib as rv

VALUES = np.array([0.1, -0.25, 0.3, 0.05])
COLUMN = "0.1\n-0.25\n0.3\n0.05\n"
PAIRS = "0.00 0.1\n0.01 -0.25\n0.02 0.3\n0.03 0.05\n"
CSV = "time (s),acc (g)\n" + PAIRS.replace(" ", ",")
GIVEN = {"dt": 0.01, "units": "g"}
SIZE = "NPTS=    4, DT=   .0100 SEC,"
AT2 = (
    "PEER NGA STRONG MOTION DATABASE RECORD\nTest Valley, 1/2/1990, Dam, 90\n"
    f"ACCELERATION TIME SERIES IN UNITS OF G\n{SIZE}\n"
    "   .1000000E+00  -.2500000E+00   .3000000E+00\n   .5000000E-01\n"
)


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "motion.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return rv.read_record(path, **options)

    return read


def table(header, *columns, separator=","):
    rows = (separator.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows, ""])


def cases(**named):
    return [pytest.param(*case, id=name) for name, case in named.items()]


def assert_motion(record, values=VALUES * rv.G, dt=0.01):
    assert_allclose(record.acceleration, values, rtol=1e-12)
    assert record.dt == pytest.approx(dt, rel=1e-12)


TIME = [0, 0.01, 0.02, 0.03]
OTHER = [0.7, 0.2, -0.6, -0.9]


@pytest.mark.parametrize(
    "size",
    [SIZE, "NPTS=4,DT=.01SEC", "4    0.0100    NPTS, DT", "4, .01 NPTS, DT", f"{SIZE} 0 POLES"],
)
def test_at2_header_styles(read, size):
    record = read(AT2.replace(SIZE, size))
    assert_motion(record)
    assert record.title == "Test Valley, 1/2/1990, Dam, 90"


@pytest.mark.parametrize("text", [AT2, CSV], ids=["at2", "csv"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(read, text, encoding):
    assert_motion(read(f"Concepción\n{text}".encode(encoding)))


@pytest.mark.parametrize("text", [AT2, CSV], ids=["at2", "csv"])
@pytest.mark.parametrize("end", ["\r\n", "\r", "\r\r\n", "\n\n"])
def test_line_ends(read, text, end):
    assert_motion(read(text.replace("\n", end) + "\x1a"))


@pytest.mark.parametrize(
    ("text", "options"),
    cases(
        at2_touching_negatives=(AT2.replace("  -", "-"), {}),
        at2_fortran_exponents=(AT2.replace("0E", "0D"), {}),
        at2_no_final_newline=(AT2.rstrip(), {}),
        at2_agreeing_arguments=(AT2, GIVEN | {"component": 0}),
        at2_free_text=(f"A test\nThe units are (g)\n{SIZE}\n.1 -.25 .3\n.05\n** End **\n", {}),
        at2_header_on_a_table=(f"Units: g\n{SIZE}\n{PAIRS}", {}),
        one_column=(COLUMN, GIVEN),
        two_columns=(PAIRS, {"units": "g"}),
        semicolons=(CSV.replace(",", ";").replace(".", ","), {}),
        tabs=(CSV.replace(",", "\t"), {}),
        quotes=('"' + CSV.replace(",", '","').replace("\n", '"\n"') + '"', {}),
        trailing_separators=(CSV.replace("\n", ",,\n"), {}),
        decimal_commas=(COLUMN.replace(".", ","), GIVEN),
        typographic=(CSV.replace("-", "−").replace("(g)", "（g）"), {}),
        units_row=("time acc\n(s) (g)\n--------\n" + PAIRS, {}),
        labels_with_spaces=("Time (s) Acc NS (g)\n" + PAIRS, {}),
        remarks=(table("time,acc (g),note", TIME, VALUES, ["ok", "", "odd", "ok"]), {}),
        remarks_throughout=(table("time,acc (g),note", TIME, VALUES, ["edited"] * 4), {}),
        time_last=(table("acc (g),time", VALUES, TIME), {}),
        late_start=(table("t,acc (g)", [5, 5.01, 5.02, 5.03], VALUES), {}),
        milliseconds=(table("time_ms,acc (g)", [0, 10, 20, 30], VALUES), {}),
        microseconds=(table("time (µs),acc (g)", [0, 10000, 20000, 30000], VALUES), {}),
        unit_of_time_above=(table("time in ms\ntime,acc (g)", [0, 10, 20, 30], VALUES), {}),
        sample_numbers=(table("", range(4), VALUES), GIVEN),
        index_and_time=(table(",time,acc (g)", range(4), TIME, VALUES), {}),
        unlabeled_index_and_time=(table("", range(1, 5), TIME, VALUES), {"units": "g"}),
        two_clocks=(table("time,time (ms),acc (g)", TIME, [0, 10, 20, 30], VALUES), {}),
        components=(table("t,NS (gal),EW (g)", TIME, OTHER, VALUES), {"component": 1}),
        transverse=(table("time,L,T,V", TIME, OTHER, VALUES, OTHER), GIVEN | {"component": 1}),
        no_clock=(table("L,T", OTHER, VALUES), GIVEN | {"component": 1}),
        wrapped=("0.1 -0.25 0.3\n0.05\n", GIVEN),
        wrapped_full=("0.1 -0.25\n0.3 0.05\n", GIVEN | {"wrapped": True}),
        stated_step=("# dt = 0.01 s\n# units: g\n" + COLUMN, {}),
        stated_milliseconds=("# dt = 10 milliseconds\nacc (g)\n" + COLUMN, {}),
        stated_step_and_count=("# dt=0.01 npts=4\nacc (g)\n" + COLUMN, {}),
        site_data=("Depth (m): 10\nVs30 (m/s): 400\nPGV (cm/s): 31\n" + COLUMN, GIVEN),
        matched_motion=("Spectrum-compatible motion\n" + COLUMN, GIVEN),
        converted=("# From a CORRECTED ACCELEROGRAM\n" + COLUMN, GIVEN),
        footer=(CSV + "End of data\n", {}),
    ),
)
def test_layouts(read, text, options):
    assert_motion(read(text, **options))


def test_whole_numbers_are_not_taken_for_decimal_commas(read):
    assert_motion(read("time (ms),acc (gal)\n0,1\n10,5\n20,3\n"), [0.01, 0.05, 0.03])


def test_a_quoted_peak_does_not_give_the_units(read):
    assert_motion(read("PGA (g): 0.0003\n" + COLUMN, dt=0.01, units="gal"), VALUES / 100)


@pytest.mark.parametrize(("dt", "digits"), [(0.02, 5), (1 / 128, 3), (1 / 60, 4)])
def test_rounded_times(read, dt, digits):
    time = np.arange(2000) * dt
    record = read(table("t,a (g)", time.round(digits), np.sin(9 * time)))
    assert record.dt == pytest.approx(dt, rel=1e-4)


def test_a_cut_table_is_not_taken_for_a_wrapped_series(read):
    def cut(rows):
        return table("", *rows[:-1].T) + str(rows[-1, 0])

    series = np.cos(0.3 * np.arange(120))
    assert_motion(read(cut(series.reshape(40, 3)), **GIVEN), series[:-2] * rv.G)
    with pytest.raises(ValueError, match=r"line 41 is short of the 3 columns.*wrapped=True"):
        read(cut(series.reshape(3, 40).T * [1, -1, 2]), **GIVEN)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    cases(
        no_dt=(COLUMN, {"units": "g"}, "give dt="),
        two_steps=("dt=0.01\ndt=0.02\n" + COLUMN, {"units": "g"}, "give dt="),
        fraction=("dt=1/200\n" + COLUMN, {"units": "g"}, "give dt="),
        unknown_step_unit=("dt=0.5 ticks\n" + COLUMN, {"units": "g"}, "give dt="),
        unknown_time_unit=(CSV.replace("(s)", "(h)"), {}, "give dt="),
        sample_numbers=(table("", range(4), VALUES), {"units": "g"}, "give dt="),
        no_units=(PAIRS, {}, "give units="),
        units_of_the_peak=("PGA = 0.3 (g)\n" + PAIRS, {}, "give units="),
        scaled_units=("acc (g) x 1e-3\n" + COLUMN, {"dt": 0.01}, "give units="),
        counts=("units: g\n" + CSV.replace("(g)", "(counts)"), {}, "give units="),
        units_of_a_neighbor=(table("t,a (g),b", TIME, OTHER, VALUES), {"component": 1}, "units="),
        unaligned_labels=(
            table("Time Acc NS (g) Vel NS (cm/s)", TIME, VALUES, OTHER, separator=" "),
            {"component": 1},
            "give units=",
        ),
        no_component=(table("", TIME, VALUES, OTHER), GIVEN, "give component= from 0 to 1"),
        wrong_dt=(AT2, {"dt": 0.02}, "dt=0.02 contradicts"),
        wrong_units=(CSV, {"units": "gal"}, "units='gal' contradicts"),
        wrong_component=(CSV, {"component": 1}, "last is 0"),
        at2_component=(AT2, {"component": 1}, "only component 0"),
        column_component=(COLUMN, GIVEN | {"component": 1}, "only component 0"),
        ambiguous_comma=("x,y\n1,2\n-3,5\n2,3\n", GIVEN, "'1,2' may be a decimal mark"),
        thousands=("1,200\n-2,300\n500\n", GIVEN, "'1,200' may be a decimal mark"),
        negative_dt=(COLUMN, {"dt": -1}, "dt must be positive"),
        negative_component=(CSV, {"component": -1}, "component must be"),
        unknown_units=(COLUMN, {"dt": 0.01, "units": "m/s"}, "units must be one of"),
    ),
)
def test_nothing_is_guessed(read, text, options, message):
    with pytest.raises(ValueError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "message"),
    cases(
        empty=(" \n", "empty"),
        header_only=("time,acc\n", "no line holds only numbers"),
        one_row=("time,acc\n0.0,0.1\n", "at least two samples"),
        at2_short=(AT2.removesuffix("   .5000000E-01\n"), "count of 4, but 3 values"),
        at2_long=(AT2 + " .1E+00\n", "count of 4, but 5 values"),
        at2_cut_in_a_number=(AT2.removesuffix("E-01\n"), "cut short inside its last value"),
        at2_overflow=(AT2.replace(".3000000E+00", "********"), r"line 5 has '\*+'"),
        stated_count=("# NPTS=5\n" + COLUMN, "NPTS = 5, but 4 values"),
        leading_count=("4\n" + COLUMN, "line 1 starts with the count"),
        leading_count_and_step=("4\n0.01\n" + COLUMN, "line 1 starts with the count"),
        nan_first=("NaN\n" + COLUMN, "line 1 has 'NaN'"),
        nan_last=(COLUMN + "NaN\n", "line 5 has 'NaN'"),
        empty_cell=(CSV.replace("0.01,", ","), "line 3 has an empty field"),
        first_row=(CSV.replace("0.00,", "about 0.00,"), "line 2 has 'about 0.00'"),
        whole_first_row=(CSV.replace("0.00,0.1", "about 0,0"), "line 2 has 'about 0'"),
        last_row=(PAIRS.replace("0.03", "O.03"), "line 4 has 'O.03'"),
        units_in_cells=("0.00 0.1g\n0.01 0.2g\n", "line 1 has '0.1g'"),
        gap=(COLUMN.replace("0.3\n", "\n"), "line 3 is a gap"),
        lost_row=(PAIRS + "0.05 0.1\n", "uneven: line 5"),
        two_records=(PAIRS + PAIRS, "uneven: line 5"),
        coarse_clock=(table("", [0, 0, 0.1, 0.1, 0.2, 0.2], [*VALUES, 1, 2]), "uneven"),
        cut_row=(PAIRS + "0.04\n", "line 5 is short"),
        wide_row=(PAIRS + "0.04 0.1 0.2\n", "line 5 has 3 values"),
        only_times=(table("time,acc", TIME, [""] * 4), "no column of acceleration"),
    ),
)
def test_damage_is_named(read, text, message):
    with pytest.raises(ValueError, match=rf"^motion\.txt: .*{message}"):
        read(text, **GIVEN)


@pytest.mark.parametrize(
    ("text", "message"),
    cases(
        vt2=(AT2.replace("ACCELERATION", "VELOCITY").replace("OF G", "OF CM/S"), "as velocity"),
        dt2=(AT2.replace("ACCELERATION TIME SERIES", "DISPLACEMENT"), "as displacement"),
        velocity=(CSV.replace("acc (g)", "v (in/s)"), "as velocity"),
        velocity_units=("Units: cm/s\n" + COLUMN, "as velocity"),
        spectrum=("T(s) Sa(g)\n" + PAIRS, "as a spectrum"),
        fourier=("f(Hz) a(g)\n" + PAIRS, "as a spectrum"),
        knet=("Scale Factor      7845(gal)/8223790\n" + COLUMN, "no line for Sampling"),
        esm=("SAMPLING_INTERVAL_S: 0.01\n" + COLUMN, "no line for NDATA"),
        cosmos=("Corrected acceleration (Format v01.20)\n" + COLUMN, "COSMOS header"),
        smc=("2 CORRECTED ACCELEROGRAM\n" + COLUMN, "SMC"),
        xlsx=(b"PK\x03\x04\x14\x00\x00\x00xl/workbook.xml", "xlsx file is damaged"),
    ),
)
def test_other_quantities_and_formats_are_refused(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text, **GIVEN)


def test_bad_paths(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        rv.read_record(tmp_path / "absent.AT2")
    with pytest.raises(ValueError, match="path must be the name of a file"):
        rv.read_record([0.1, 0.2])


def test_size_limit(tmp_path):
    path = tmp_path / "huge.txt"
    with path.open("wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(ValueError, match="larger than the limit of 200 MB"):
        rv.read_record(path)
    path.unlink()
