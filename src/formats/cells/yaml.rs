//! YAML.

use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::TScalarStyle;

use super::tree::{Kind, Tree, TreeBuilder};
use crate::formats::text::{SAMPLE, data_lines, line_ends, offset};
use crate::formats::{ErrorKind, ReadError};

/// Whether some of the first lines are items or values that belong to a key above them.
pub(crate) fn is_possible(text: &str) -> bool {
    let lines = data_lines(text).take(SAMPLE).map(|line| line.text);
    let indent = |line: &str| {
        text[..offset(text, line)].bytes().rev().take_while(|&byte| byte == b' ').count()
    };
    let is_under = |(key, line): (&str, &str)| {
        key.ends_with(':') && line.starts_with("- ")
            || indent(line) > indent(key) && (key.starts_with('-') || key.ends_with(':'))
    };
    lines.clone().next() == Some("---") || lines.clone().zip(lines.skip(1)).any(is_under)
}

pub(crate) fn read(text: &str) -> Result<Tree, ReadError> {
    let (mut parser, mut tree) = (Parser::new_from_str(text), TreeBuilder::new()?);
    let mut documents = 0;
    tree.open(1).map_err(|kind| kind.at(1))?;
    loop {
        let (event, line) = match parser.next_token() {
            Ok((event, mark)) => (event, mark.line()),
            Err(error) => {
                let line = error.marker().line().min(line_ends(text.as_bytes()) + 1);
                return Err(ErrorKind::Yaml { message: error.info().into() }.at(line));
            }
        };
        match event {
            Event::Scalar(text, style, ..) => {
                let is_null = style == TScalarStyle::Plain && matches!(&*text, "~" | "null");
                tree.text(if is_null { "" } else { &text }, line)?;
            }
            Event::SequenceStart(..) | Event::MappingStart(..) => {
                tree.open(line).map_err(|kind| kind.at(line))?;
            }
            Event::SequenceEnd => tree.close(Kind::Array),
            Event::MappingEnd => tree.close(Kind::Object),
            Event::Alias(_) => {
                let message = "an alias stands for a value, which must be written out".into();
                return Err(ErrorKind::Yaml { message }.at(line));
            }
            Event::DocumentEnd => documents += 1,
            Event::StreamEnd => break,
            Event::Nothing | Event::StreamStart | Event::DocumentStart => {}
        }
    }
    tree.close(if documents == 1 { Kind::Wrapper } else { Kind::Array });
    Ok(tree.finish())
}
