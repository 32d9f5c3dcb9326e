//! Bytes to text.

use mirror_poset::formats::{Options, Warning};

use crate::{assert_says, outline, read, read_with};

const FILE: &str = "Zoé: Åke\r\nÅke: Zoé\r\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn unicode_reads_alike_with_and_without_a_byte_order_mark() {
    for text in [FILE.to_owned(), format!("\u{feff}{FILE}")] {
        for file in [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into()] {
            let lists = read(file);
            assert_eq!(
                (outline(&lists).as_str(), lists.warnings()),
                ("Zoé>Åke | Åke>Zoé", &[][..])
            );
        }
    }
    assert_eq!(
        outline(&read(utf16("一郎,花子\n花子,一郎\n", u16::to_le_bytes))),
        "一郎>花子 | 花子>一郎"
    );
}

#[test]
fn windows_1252_is_read_with_a_warning() {
    let lists = read(b"Zo\xe9: \x8aime\n\x8aime: Zo\xe9");
    assert_eq!(outline(&lists), "Zoé>Šime | Šime>Zoé");
    assert_eq!(lists.warnings(), [Warning::GuessedEncoding]);
}

#[test]
fn other_bytes_are_refused_by_name() {
    let files: [(&[u8], &str); 7] = [
        (b"PK\x03\x04\x14\0", "xlsx"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", "binary"),
        (b"Zo\xc3\xa9: a\na: Zo\xe9 b", "line 2: the encoding"),
        (b"a:\n\xc8\xe2\xe0\xed: a", "line 2: the encoding"),
        (b"\xff\xfea\0:\0\n\0b", "line 2: the encoding"),
        (b"\xff\xfe\0\0a\0\0\0", "UTF-8"),
    ];
    for (file, part) in files {
        assert_says(part, read_with(file, &Options::new()), &[part]);
    }
}
