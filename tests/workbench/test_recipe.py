"""What the settings form relies on in every option."""

import math

from workbench.recipe import all_options


def test_every_option_fits_the_form_and_explains_itself():
    for key, option in all_options().items():
        assert 0 < len(option.label) <= 22, key
        assert option.help.endswith("."), key
        assert all(0 < len(label) <= 20 for label in (option.choices or {}).values()), key
        assert option.parse(key, option.default) == option.default, key
        if not isinstance(option.default, bool | str):
            assert math.isfinite(option.high - option.low), key
