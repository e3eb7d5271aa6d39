import pytest
from hypothesis import given, strategies

from radklim_plugin.core.base.errors import RadklimError
from radklim_plugin.core.formats.typed_text import decode

GERMAN = strategies.lists(
    strategies.sampled_from(["RÜB", "Straße", "Höhe", "l/m²", "°C", "€", "Süd", "0,4"]), min_size=1
)


@given(strategies.text(strategies.characters(codec="utf-8", exclude_characters="\0\ufeff")))
def test_sound_utf_8_is_never_misread(text):
    assert decode(text.encode()) == text


@given(GERMAN, strategies.sampled_from(["cp1252", "utf-8", "utf-8-sig", "utf-16", "utf-16-le"]))
def test_text_as_windows_saves_it(words, encoding):
    text = "Zeit;" + ";".join(words)
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize("data", ["Süd".encode("cp850"), "Süd".encode("utf-16")[:-1]])
def test_what_cannot_be_decoded_is_named(data):
    with pytest.raises(RadklimError, match="cannot be decoded"):
        decode(data)
