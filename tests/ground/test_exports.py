"""Records and spectra as other programs export them, and as people edit them."""

import io

import numpy as np
import pandas as pd
import pytest

import rvlib as rv
from tests.ground.samples import xlsx

ROWS = np.arange(120)
TIME = (ROWS * 0.02).round(2)
A, B = (0.3 * np.cos(0.3 * ROWS)).round(5), (0.1 * np.sin(1.1 * ROWS + 1)).round(5)
PERIODS, SA = np.array([0, 0.1, 0.2, 0.5, 1, 2]), np.array([0.4, 0.8, 1, 0.9, 0.6, 0.3])
IN_G, FIRST = {"units": "g"}, {"component": 0}
GIVEN = IN_G | {"dt": 0.02}


def table(header, *columns, separator=","):
    rows = (separator.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows, ""]).lstrip("\n")


def savetxt(values):
    np.savetxt(file := io.StringIO(), values)
    return file.getvalue()


def cases(**named):
    return [
        pytest.param(content.encode() if isinstance(content, str) else content, *rest, id=name)
        for name, (content, *rest) in named.items()
    ]


NAMED, UNNAMED = pd.DataFrame({"time": TIME, "acc (g)": A}), pd.DataFrame(np.c_[TIME, A])
PAIRS = list(zip(TIME, A, strict=True))


@pytest.mark.parametrize(
    ("content", "options"),
    cases(
        pandas_unnamed=(UNNAMED.to_csv(), IN_G),
        pandas_unnamed_no_index=(UNNAMED.to_csv(index=False), IN_G),
        pandas_series=(pd.Series(A, TIME).to_csv(), IN_G),
        pandas_sliced=(NAMED.set_index(2 * ROWS + 100).to_csv(), FIRST),
        pandas_saved_twice=(NAMED.reset_index().to_csv(), FIRST),
        pandas_printed=(NAMED.to_string(), {}),
        rows=(savetxt((TIME, A)), IN_G),
        components_in_rows=(savetxt((B, A, B)), GIVEN | {"component": 1}),
        motions_in_rows=(savetxt((A, *[B] * 11)), GIVEN | FIRST),
        wrapped_in_long_rows=(savetxt(A.reshape(3, 40)), GIVEN | {"wrapped": True}),
        one_row=(savetxt([A]), GIVEN),
        pairs_across=(savetxt(np.reshape(PAIRS, (-1, 8))), IN_G | FIRST),
        deepsoil=(table("120 0.02", TIME, A, separator="\t"), IN_G),
        count_and_step=(table("120 0.02", A), IN_G),
        with_velocity=(table("Time [sec],Vel [cm/sec],Acc [g]", TIME, B, A), {}),
        two_clocks=(table("time,seconds_elapsed,z", 10**18 + 2 * 10**7 * ROWS, TIME, A), IN_G),
        german=(table("a (g),Zeit (s)", A, TIME), {}),
        unlabeled_time_last=(table("", A, TIME), IN_G),
        note_on_the_first_row=(xlsx(a=[(*PAIRS[0], None, "El Centro 1940"), *PAIRS[1:]]), IN_G),
        side_sums=(xlsx(a=[PAIRS[0], (*PAIRS[1], None, "PGA", 0.3), *PAIRS[2:]]), IN_G),
        double_tabs=(table("time\t\tacc (g)", TIME, A, separator="\t\t"), {}),
        station_column=(table("time,acc (g),station", TIME, A, ["ELC9"] * 120), {}),
        typed_labels=(table("t(s) NS(g) EW(gal)", TIME, A, B), FIRST),
        unit_in_words=(table("t,a (in g)", TIME, A), {}),
        unit_as_a_divisor=(table("t,a/g", TIME, A), {}),
        unit_without_brackets=(table("t,NS cm/s2", TIME, A * 100 * rv.G), {}),
        units_below=(table("", TIME, A) + "Units: g\n", {}),
        stale_step=(table("dt = 0.01 s\nt,a (g)", TIME, A), {"dt": 0.02}),
    ),
)
def test_records(content, options):
    record = rv.read_record(content, **options)
    assert record.acceleration == pytest.approx(A * rv.G)
    assert record.dt == 0.02


@pytest.mark.parametrize(
    "line",
    [
        "dt,0.02",
        "dt (s): 0.02",
        "dt [ms] = 20",
        "Δt = 0,02 s",
        "time_step: 0.02",
        "Sampling period: 0.02 s",
        "Sample rate (Hz): 50",
        "Points at equal spacing of 0.02 sec",
    ],
)
def test_ways_to_state_the_step(line):
    content = table(line, A).encode()
    assert rv.read_record(content, units="g").dt == 0.02
    with pytest.raises(ValueError, match=r"dt=0\.01 contradicts"):
        rv.read_record(content, 0.01, "g")


@pytest.mark.parametrize(
    ("dt", "style", "count"),
    [(0.005, ".5g", 21_000), (0.005, ".2f", 200), (0.0025, ".3f", 200), (1 / 256, ".3f", 200)],
)
def test_coarse_times_give_the_exact_step_but_hide_no_lost_row(dt, style, count):
    times, values = [format(k * dt, style) for k in range(count)], np.resize(A, count)
    assert rv.read_record(table("t,a (g)", times, values).encode()).dt == dt
    del times[-70]
    with pytest.raises(ValueError, match="uneven"):
        rv.read_record(table("t,a (g)", times, values[1:]).encode())


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    cases(
        wrapped_times=(table("", TIME, A), GIVEN | {"wrapped": True}, "series with no times"),
        step_and_count=(table("0.02\n120", A), GIVEN, "line 2 starts with the count"),
        stale_step=(table("dt = 0.01 s", TIME, A), IN_G, "give dt= to say which"),
        count=(table("Number of points: 150", TIME, A), IN_G, "150, but 120 values"),
        samples=(table("Samples: 150", TIME, A), IN_G, "150, but 120 values"),
        lost_first_time=(xlsx(a=[(None, 0), *PAIRS[1:]]), IN_G, "line 1 has an empty field"),
        missing_mark=(table("", TIME, np.where(ROWS == 9, -999, A)), IN_G, "line 10 .* a gap"),
        remark=("0 0.1 start of record\n0.02 0.2\n0.04 0.1\n", IN_G, "line 1 has 'start'"),
        margin=("El Centro NS,0,0.1\n,0.02,0.2\n,0.04,0.1\n", IN_G, "line 1 has 'El Centro"),
        lost_column=(table("t,NS,EW", TIME, [""] * 120, B), IN_G | FIRST, "an empty field"),
        velocity=(table("t,v_cm/s", TIME, A), IN_G, "as velocity"),
        displacement=(table("t,d_cm", TIME, A), IN_G, "as displacement"),
        components=(table("t,NS,EW", TIME, A, B), IN_G, r"\(NS; EW\); give component="),
        sheet=(xlsx(a=PAIRS), {"sheet": 1.0}, "sheet=1.0 is none of"),
    ),
)
def test_records_that_are_refused(content, options, cause):
    with pytest.raises(ValueError, match=cause):
        rv.read_record(content, **options)


@pytest.mark.parametrize(
    ("content", "options", "doubt"),
    cases(
        step_on_top=(table("0.02", A), GIVEN, "first value equals dt"),
        column_numbers=(table("0,1", A, B), GIVEN | FIRST, "numbers the columns"),
        scaled=(table("t,acc x 1000 (g)", TIME, A), {}, "'x 1000' was not applied"),
        gal_as_g=(table("", TIME, 981 * A), IN_G, "units='g' makes the peak 294 g"),
        only_times=(table("", TIME), GIVEN, "like times"),
        across=(table("", TIME[::5], *A.reshape(-1, 5).T), IN_G | FIRST, "read across"),
        merged=(
            table(",Acc,,Vel,\nt,X,Y,X,Y", TIME, A, B, A, B),
            IN_G | {"component": 2},
            "velocity",
        ),
    ),
)
def test_records_in_doubt(content, options, doubt):
    with pytest.warns(rv.RangeWarning, match=doubt):
        rv.read_record(content, **options)


@pytest.mark.parametrize(
    ("content", "options"),
    cases(
        pandas=(pd.DataFrame({"T": PERIODS, "Sa": SA}).to_csv(), IN_G | FIRST),
        pandas_unnamed=(pd.DataFrame(np.c_[PERIODS, SA]).to_csv(), IN_G),
        pandas_unnamed_no_index=(pd.DataFrame(np.c_[PERIODS, SA]).to_csv(index=False), IN_G),
        row_numbers=(table("", range(1, 7), PERIODS, SA), IN_G | FIRST),
        rows=(savetxt((PERIODS, SA)), IN_G),
        pga_row=(table("Spectral Period (s),Ground Motion (g)", ["PGA", *PERIODS[1:]], SA), {}),
        return_period=(table("Return period (yr),T (s),Sa (g)", [475] * 6, PERIODS, SA), {}),
        multi_period=(table("T (s),Multi-Period Sa (g),MCER (g)", PERIODS, SA, 2 * SA), FIRST),
        transverse=(table("Period,L,T,V", PERIODS, SA / 2, SA, SA / 3), IN_G | {"component": 1}),
        probability=(table("T,Sa 2%/50yr (g)", PERIODS, SA), {}),
        fractile=(table("T,84% fractile (g)", PERIODS, SA), {}),
        eurocode=(table("T [s],Sd(T) [m/s2]", PERIODS, SA * rv.G), {}),
        function_of_t=(table("units: g\nT,Sa(T)", PERIODS, SA), {}),
        with_displacement=(table("T (Sec.),SD (cm),PSA (g)", PERIODS, SA / 2, SA), {}),
        time_for_period=(table("Time (s),Sa (g)", PERIODS, SA), {}),
        milliseconds=(table("period_ms,sa_g", 1000 * PERIODS, SA), {}),
        damping_column=(table("T,Sa (g),Damping", PERIODS, SA, [0.05] * 6), {}),
    ),
)
def test_spectra(content, options):
    spectrum = rv.read_spectrum(content, **options)
    assert spectrum.periods == pytest.approx(PERIODS)
    assert spectrum.psa == pytest.approx(SA * rv.G)


@pytest.mark.parametrize(
    "header",
    [
        "Damping (%): 2\nT,X,Y",
        "damping,0.02\nT,X,Y",
        "Damp. 2.0%\nT,X,Y",
        "2 percent damping\nT,X,Y",
        "xi = .02\nT,X,Y",
        "h=0.02\nT,X,Y",
        "Damping 5% and 2%\nT,2%,5%",
    ],
)
def test_ways_to_state_the_damping(header):
    with pytest.raises(ValueError, match=r"give damping=0\.02"):
        rv.read_spectrum(table(header, PERIODS, SA, SA).encode(), units="g", component=0)


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    cases(
        no_periods=(pd.Series(SA, name="Sa (g)").to_csv(), {}, "numbers the rows"),
        normalized=(table("T,Se/a_g", PERIODS, SA), {}, "give units="),
        units_of_a_parameter=(table("SDS = 1.0 (g)", PERIODS, SA), {}, "give units="),
        displacement=(table("Displacement spectrum", PERIODS, SA), IN_G, "as displacement"),
        fourier=(table("f (Hz),Fourier amplitude", PERIODS + 1, SA), IN_G, "other than acc"),
        logarithms=(table("log T,Sa (g)", PERIODS, SA), {}, "logarithms"),
        frequency=(table("Against frequency\nSite 4", PERIODS, SA), IN_G, "label the first"),
    ),
)
def test_spectra_that_are_refused(content, options, cause):
    with pytest.raises(ValueError, match=cause):
        rv.read_spectrum(content, **options)
