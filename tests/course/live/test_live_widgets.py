"""Tests of the lab and the explorers in JupyterLab, again in the live site."""

# ruff: noqa: F401

import pytest
from helpers.live_site import LiveSite
from lab.test_lab_in_browser import (
    test_a_network_in_few_clicks_and_all_on_a_small_screen,
    test_from_example_to_download,
    test_three_files_in_one_upload_and_a_question,
    test_typing_and_pasting_as_in_a_spreadsheet,
)
from widgets.test_explorers_in_browser import (
    test_the_hours_are_dragged_below_what_is_feasible_and_back,
)
from widgets.test_spine_in_browser import (
    test_the_columns_follow_a_capacity_and_a_demand,
    test_the_map_takes_other_axes,
    test_the_polygon_follows_a_capacity_a_demand_and_the_diamond,
    test_theorem_1_follows_a_capacity_and_a_demand,
)

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("live")]


@pytest.fixture
def site(page, address, tmp_path):
    return LiveSite(page.context, address, tmp_path)
