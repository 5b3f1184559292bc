import io
import zipfile

import numpy as np
import pytest

import rvlib as rv
from tests.ground import samples
from tests.ground.samples import FORMATS, GAL

each_format = pytest.mark.parametrize("name", FORMATS)
ROWS = [("time (s)", "acc (gal)"), *((k / 100, value) for k, value in enumerate(GAL))]


def assert_motion(record, gal=GAL):
    assert record.acceleration == pytest.approx(gal / 100, abs=1e-12)
    assert record.dt == 0.01


@each_format
@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").lower().encode(),
        lambda text: text.upper().encode(),
        lambda text: io.StringIO(text + "\n\n"),
        lambda text: io.BytesIO(text.encode()),
        lambda text: memoryview(text.encode()),
    ],
)
def test_each_format_however_it_was_saved(name, save):
    assert_motion(rv.read_record(save(FORMATS[name]())))


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "csv"])
@pytest.mark.parametrize("damage", ["lost", "NaN", "text"])
def test_damage_inside_the_data_is_refused_with_its_line(name, damage):
    lines = FORMATS[name](np.tile(GAL, 4)).splitlines()
    at = 13 if name == "csmip" else -3
    lines[at] = "" if damage == "lost" else damage
    with pytest.raises(ValueError, match=r"^upload: line \d+ (has|gives a count of 40)"):
        rv.read_record("\n".join(lines).encode())


@each_format
def test_arguments_cannot_overrule_a_file(name):
    for options, cause in (
        ({"dt": 0.02}, "dt="),
        ({"units": "g"}, "units="),
        ({"component": 1}, "component="),
    ):
        with pytest.raises(ValueError, match=cause):
            rv.read_record(FORMATS[name]().encode(), **options)


def test_channels():
    for text in (
        samples.csmip(GAL, -GAL[1:] / 2),
        samples.cosmos() + samples.cosmos(kind="Velocity") + samples.cosmos(-GAL[1:] / 2),
    ):
        assert_motion(rv.read_record(text.encode(), component=1), -GAL[1:] / 2)
        with pytest.raises(ValueError, match=r"2 channels .*give component="):
            rv.read_record(text.encode())


def test_positive_numbers_that_fill_their_fields():
    assert_motion(rv.read_record(samples.csmip(np.abs(GAL) + 1000).encode()), np.abs(GAL) + 1000)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (samples.smc(kind="3 VELOCITY"), "as velocity"),
        (samples.smc(kind="5 RESPONSE SPECTRA"), "as a spectrum"),
        (samples.smc(rate=1.7e38), "uneven"),
        (samples.cosmos(kind="Displacement"), "as displacement"),
        (samples.cosmos(units="counts(50)"), "'counts', which is no acceleration"),
        (samples.esm(kind="VELOCITY", units="cm/s"), "as velocity"),
        (samples.esm(kind="ACCELERATION RESPONSE SPECTRUM"), "as a spectrum"),
        ("FILE 0 OF UNCORRECTED ACCELEROGRAM DATA OF VOLUME I:\n0 1\n", "uneven steps"),
    ],
    ids=lambda text: text[:24],
)
def test_what_is_not_an_even_acceleration(text, cause):
    with pytest.raises(ValueError, match=cause):
        rv.read_record(text.encode(), units="gal")


def test_xlsx():
    assert_motion(rv.read_record(samples.xlsx(data=ROWS)))
    indented = [(), (None, "A title"), *((None, *row) for row in ROWS)]
    both = samples.xlsx(notes=[("read me",)], data=indented)
    for sheet in ("data", 2):
        assert_motion(rv.read_record(both, sheet=sheet))
    with pytest.raises(ValueError, match=r"give sheet= as one of \['notes', 'data'\]"):
        rv.read_record(both)
    with pytest.raises(ValueError, match="line 5 "):
        rv.read_record(samples.xlsx(data=[*ROWS[:4], (0.03, "=B3"), *ROWS[5:]]))


def test_a_file_too_large_once_unzipped_is_not_unzipped():
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/workbook.xml", bytes(200_000_001))
    with pytest.raises(ValueError, match="once unzipped"):
        rv.read_record(file.getvalue())


def test_uneven_steps_are_resampled_only_on_request():
    text = b"time (ms),acc (m/s2)\n100,0.0\n110,1\n140,4\n145,0\n"
    with pytest.raises(ValueError, match="resample=True"):
        rv.read_record(text)
    assert rv.read_record(text, dt=0.01, resample=True).acceleration == pytest.approx(range(5))
    with pytest.raises(ValueError, match="forward at line 4"):
        rv.read_record(text.replace(b"140", b"105"), dt=0.01, resample=True)


@pytest.mark.parametrize("style", [str, lambda text: text.replace(",", ";").replace(".", ",")])
def test_a_long_file_is_read_whole_and_its_faults_are_found(style):
    values = np.tile(GAL, 300)
    lines = style(samples.csv(values)).splitlines()
    assert_motion(rv.read_record("\n".join(lines).encode()), values)
    for fault in (style("15.0,nan"), style("15.0,1,2"), style("99.0,1"), "text"):
        with pytest.raises(ValueError, match=r"line 150[23] "):
            rv.read_record("\n".join([*lines[:1501], fault, *lines[1502:]]).encode())
    with pytest.raises(ValueError, match="line 1001 is a gap"):
        rv.read_record(("0.5\n" * 1000 + "\n" + "0.5\n" * 1000).encode(), dt=0.01, units="g")


def test_doubtful_files_warn():
    with pytest.warns(rv.RangeWarning, match="not applied"):
        rv.read_record(f"Scale factor: 2.5\n{samples.csv()}".encode())
    periods = np.arange(200) / 50
    shape = rv.asce7_spectrum(1, 0.6, units="m/s2")(periods)
    with pytest.warns(rv.RangeWarning, match="use read_spectrum"):
        rv.read_record("".join(map("{} {}\n".format, periods, shape)).encode(), units="g")
