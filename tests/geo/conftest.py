import pytest

from engine.geo import answers, nominatim, osrm_table


@pytest.fixture(autouse=True)
def no_cache_and_no_waiting(tmp_path, monkeypatch):
    monkeypatch.setattr(answers, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(osrm_table, "RETRY_WAITS_SECONDS", (0, 0, 0))
    monkeypatch.setattr(nominatim, "SECONDS_BETWEEN_REQUESTS", 0)
    nominatim._geocoder.cache_clear()
