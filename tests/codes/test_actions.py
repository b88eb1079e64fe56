"""Published figures are those of the five-storey frame in Cluj-Napoca; the others are worked by hand."""

import random
import re
import unicodedata
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest

from detailer.codes import actions
from detailer.codes.sites import Site, find_locality, localities

CLUJ = Site(0.10, 0.7, 1.5, 0.5, "IV", "II", "Cluj-Napoca")
BUCHAREST = Site(0.30, 1.6, 2.0, 0.5, "IV", "III", "București")


def near(figure):
    return pytest.approx(figure, rel=0.005)


@pytest.mark.parametrize(
    ("period", "published"),
    [(0.05, 0.816017), (0.14, 0.519048), (0.7, 0.519048), (1.0, 0.363333), (1.474, 0.246)],
)
def test_the_published_design_spectrum(period, published):
    assert actions.design_spectrum(period, CLUJ, 4.725) == near(published)


def test_the_design_spectrum_keeps_a_fifth_of_the_ground_acceleration():
    assert actions.design_spectrum(2.5, CLUJ, 4.725) == near(0.1962)


@pytest.mark.parametrize(("period", "beta"), [(0, 1), (0.16, 1.75), (1.0, 2.5), (1.8, 4 / 1.8), (4, 0.5)])
def test_each_branch_of_the_elastic_spectrum(period, beta):
    assert actions.elastic_spectrum(period, BUCHAREST) == near(2.943 * beta)


@pytest.mark.parametrize("tc", [0.7, 1.0, 1.6])
def test_the_spectra_have_no_step_at_their_corners(tc):
    site = replace(CLUJ, tc=tc)
    for corner in actions.corner_periods(site):
        before, after = corner - 1e-6, corner + 1e-6
        assert actions.elastic_spectrum(before, site) == near(actions.elastic_spectrum(after, site))
        assert actions.design_spectrum(before, site, 6.75) == near(actions.design_spectrum(after, site, 6.75))


def test_the_published_period_and_base_shear():
    assert actions.estimated_period(22_350) == near(0.771)
    assert 16_086 / 9.81 * actions.lateral_force_acceleration(1.474, CLUJ, 4.725, 5) == near(485.0)


def test_a_stiff_frame_of_over_two_storeys_moves_85_per_cent_of_its_mass():
    assert actions.lateral_force_acceleration(0.5, CLUJ, 4.725, 3) == near(1.2 * 0.519 * 0.85)
    assert actions.lateral_force_acceleration(0.5, CLUJ, 4.725, 2) == near(1.2 * 0.519)


def test_only_bucharest_has_more_lateral_force_near_its_corner_period():
    plateau = 2.943 * 2.5 / 6.75 * 0.85
    assert actions.lateral_force_acceleration(1.5, BUCHAREST, 6.75, 8) == near(1.2 * plateau)
    assert actions.lateral_force_acceleration(1.3, BUCHAREST, 6.75, 8) == near(plateau)
    elsewhere = replace(BUCHAREST, locality="Ploiești")
    assert actions.lateral_force_acceleration(1.5, elsewhere, 6.75, 8) == near(plateau)


@pytest.mark.parametrize(
    ("ductility", "storeys", "bays", "in_plan", "in_height", "q"),
    [
        ("DCM", 5, 3, True, True, 4.725),
        ("DCH", 3, 3, True, True, 6.75),
        ("DCH", 3, 1, True, True, 6.25),
        ("DCM", 1, 3, True, True, 4.025),
        ("DCH", 3, 3, True, False, 5.4),
        ("DCH", 3, 3, False, True, 3.0),
        ("DCM", 3, 3, False, False, 1.6),
    ],
)
def test_behaviour_factors(ductility, storeys, bays, in_plan, in_height, q):
    found = actions.behaviour_factor(
        ductility, storeys, bays, regular_in_plan=in_plan, regular_in_height=in_height
    )
    assert found == near(q)


@pytest.mark.parametrize(("period", "c"), [(0.4, 1.933), (1.0, 1.5625), (1.5, 1.0)])
def test_the_displacement_factor_between_its_bounds(period, c):
    assert actions.displacement_factor(period, BUCHAREST, 6.75) == near(c)


def test_the_published_snow():
    assert actions.roof_snow(CLUJ) == near(1.32)
    assert actions.roof_snow(replace(CLUJ, importance="I")) == near(1.38)
    assert actions.seismic_snow(CLUJ) * actions.psi("snow")[2] == near(0.48)


def test_the_published_wind():
    assert actions.peak_pressure(13_150, CLUJ) == near(0.596)
    assert actions.peak_pressure(22_000, CLUJ) == near(0.758)
    windward, _ = actions.wall_coefficients(22_000, 21_600)
    assert actions.wind_importance(CLUJ) * windward * actions.peak_pressure(13_150, CLUJ) == near(0.548)


def test_wind_is_constant_below_the_terrains_least_height():
    # ln 10 = 2.303: (1 + 7 × 2.12 / 5.756) × (0.233 × 2.303)² × 0.5
    assert actions.peak_pressure(0, CLUJ) == actions.peak_pressure(10_000, CLUJ) == near(0.515)


def test_the_wind_zones_of_low_tall_and_slender_walls():
    assert actions.wind_zones(9000, 20_000) == [(0, 9000, 9000)]
    assert actions.wind_zones(22_000, 13_150) == [(0, 13_150, 13_150), (13_150, 22_000, 22_000)]
    assert [top for _, top, _ in actions.wind_zones(28_000, 8000)] == [8000, 14_000, 20_000, 28_000]


def test_wind_zones_cover_the_wall_once():
    chance = random.Random(1)
    for _ in range(200):
        height, breadth = chance.randrange(3000, 40_000, 500), chance.randrange(3000, 40_000, 500)
        zones = actions.wind_zones(height, breadth)
        assert (zones[0][0], zones[-1][1]) == (0, height)
        assert all(lower[1] == upper[0] for lower, upper in pairwise(zones))
        assert all(
            0 < top - bottom <= breadth + 1e-6 and reference == top for bottom, top, reference in zones
        )


@pytest.mark.parametrize(
    ("ratio", "pair"), [(0.1, (0.7, -0.3)), (0.625, (0.75, -0.4)), (3, (0.8, -0.6)), (8, (0.8, -0.7))]
)
def test_wall_coefficients_follow_slenderness(ratio, pair):
    assert actions.wall_coefficients(ratio * 10_000, 10_000) == near(pair)


@pytest.mark.parametrize(
    ("wall", "height", "load"), [(0.38, 3200, 0.8), (0.3, 3000, 0.5), (1, 3000, 1.2), (2, 3000, None)]
)
def test_light_partitions_count_as_a_floor_load(wall, height, load):
    assert actions.partition_allowance(wall, height) == load


def test_an_override_replaces_only_its_own_value():
    assert actions.value("service_drift", {"service_drift": 0.0075}) == 0.0075
    assert actions.value("ultimate_drift", {"service_drift": 0.0075}) == 0.025


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("BUCUREŞTI", "București"),
        ("Bucharest, Romania", "București"),
        ("Bucuresti, Sectorul 3", "București"),
        (" cluj  napoca", "Cluj-Napoca"),
        ("Tg.Mures", "Târgu Mureș"),
        ("Mun. Iaşi, jud. Iaşi", "Iași"),
        ("Miercurea-Ciuc (Harghita)", "Miercurea Ciuc"),
    ],
)
def test_localities_are_found_as_people_type_them(typed, name):
    assert find_locality(typed).name == name


@pytest.mark.parametrize(
    "typed", ["", "Slobozia, jud. Argeș", "Florești, Cluj", "jud. Cluj", "Județul Brașov"]
)
def test_a_namesake_or_a_county_is_not_taken_for_its_seat(typed):
    assert find_locality(typed) is None


def test_every_locality_has_a_spectrum_and_is_found_without_diacritics():
    assert len(localities()) == 42
    for name, town in localities().items():
        assert find_locality(unicodedata.normalize("NFD", name).encode("ascii", "ignore").decode()) == town
        assert actions.corner_periods(replace(CLUJ, tc=town.tc))[1] == town.tc


def test_the_manual_lists_every_value_with_its_range_and_basis():
    manual = (Path(__file__).parents[2] / "docs" / "values.md").read_text(encoding="utf-8")
    rows = re.findall(
        r"^\| `(\w+)` \| [^|]+ \| ([\d.]+) \| ([\d.]+) to ([\d.]+) \| (\w+) \|", manual, re.MULTILINE
    )
    listed = {name: [*map(float, figures), basis] for name, *figures, basis in rows}
    scalars = actions.action_values()["scalars"]
    assert listed == {
        name: [own[key] for key in ("value", "least", "most", "basis")] for name, own in scalars.items()
    }
