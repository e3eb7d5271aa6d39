# Every target sets up what it needs; see scripts/with-qgis.
QGIS := bash scripts/with-qgis
DEV := QT_QPA_PLATFORM=offscreen $(QGIS) --dev
export FILE
# Those of the core's tests that meet the file system, locks and time zones.
WINDOWS_TESTS := tests/core/base tests/core/model/test_times.py tests/core/model/test_typed.py tests/core/store \
	tests/test_open_rain.py -k "not fuzzed and not wheel and not identical"

.PHONY: run test test-windows lint zip bench fuzz screenshots translations pages

run:
	@$(QGIS) python scripts/run.py "$$FILE"

test:
	$(DEV) python -m pytest --numprocesses 2 --maxschedchunk 1 $(ARGS)

test-windows:
	bash scripts/with-wine -m pytest -p no:cacheprovider $(WINDOWS_TESTS) $(ARGS)

lint:
	$(DEV) python -m ruff check .
	$(DEV) python -m ruff format --check .
	$(DEV) python -m mypy radklim_plugin scripts
	$(DEV) python -m bandit -q -r radklim_plugin __init__.py

zip:
	@python3 scripts/make_zip.py

bench:
	$(DEV) python benchmarks/run.py $(ARGS)

fuzz:
	$(DEV) python -m pytest -k fuzzed --fuzz-rounds 20000 --fuzz-seed $$(date +%s)

screenshots:
	RADKLIM_SCREENSHOTS="$(CURDIR)/build/screenshots" $(DEV) python -m pytest tests/desktop -k tutorial
	cp $(foreach name,sample click print-map report-1,build/screenshots/??-tutorial-$(name).png) docs/images/

translations:
	$(QGIS) python scripts/translations.py

pages:
	$(DEV) python scripts/tool_pages.py
