import doctest


def test_the_manuals_examples_run(pytestconfig):
    manual = pytestconfig.rootpath / "docs" / "dsp.md"
    result = doctest.testfile(str(manual), module_relative=False, encoding="utf-8")
    assert result.attempted > 0
    assert result.failed == 0
