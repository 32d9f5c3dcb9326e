//! Making a workbook from rows of text. The fuzz targets use it too.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// The paths and texts of a workbook with these sheets, each a name and cells between commas.
pub fn parts(sheets: &[(&str, &str)]) -> Vec<(String, String)> {
    let (mut names, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (at, (name, table)) in sheets.iter().enumerate() {
        names += &format!(r#"<sheet name="{name}" sheetId="{at}" r:id="r{at}"/>"#);
        links += &format!(r#"<Relationship Id="r{at}" Target="worksheets/{at}.xml"/>"#);
        let rows =
            String::from_iter(table.lines().zip(1..).map(|(line, number)| row(line, number)));
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/worksheets/{at}.xml"), sheet));
    }
    parts
        .push(("xl/workbook.xml".into(), format!("<workbook><sheets>{names}</sheets></workbook>")));
    parts.push((
        "xl/_rels/workbook.xml.rels".into(),
        format!("<Relationships>{links}</Relationships>"),
    ));
    parts
}

fn row(line: &str, number: usize) -> String {
    let cell = |(text, column): (&str, char)| match text.parse::<f64>() {
        Ok(_) => format!(r#"<c r="{column}{number}"><v>{text}</v></c>"#),
        Err(_) => format!(r#"<c r="{column}{number}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    format!(
        r#"<row r="{number}">{}</row>"#,
        String::from_iter(line.split(',').zip('A'..='Z').map(cell))
    )
}

pub fn pack(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (path, text) in parts {
        archive.start_file(path, options).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
