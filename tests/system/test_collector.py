"""The collector is left as it was found."""

import gc

from tt_core.system.collector import collector_paused, collector_resumed


def test_a_search_inside_a_pause_collects_and_then_pauses_again():
    with collector_paused():
        with collector_resumed():
            assert gc.isenabled() and gc.get_freeze_count()
        assert not gc.isenabled() and not gc.get_freeze_count()
    with collector_resumed():
        assert not gc.get_freeze_count()
    assert gc.isenabled()
