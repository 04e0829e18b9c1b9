//! `offside import`.

use offside_ide::import::{self, Target};
use offside_markup::Language;

use super::input::OneFile;
use super::{Outcome, Status, output, report};
use crate::workspace::text;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    input: OneFile,
    /// What to write
    #[arg(long, value_enum, default_value = "layout")]
    to: To,
    /// What to read [default: by the file's extension, else by its first tag]
    #[arg(long, value_enum)]
    from: Option<From>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum To {
    /// Layout markup, for an .ohtml or .oxml file
    Layout,
    Hamlet,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum From {
    Html,
    Xml,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let named = arguments.input.named();
    report::complain_of_settings(std::slice::from_ref(&named));
    let (path, bytes) = (&named.path, named.read_bytes()?);
    let source = text::decode(path, &bytes)
        .map(|(text, _)| text)
        .or_else(|error| decode_by_meta(&bytes).ok_or(error))?;
    let extension = path.extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let language = match (arguments.from, extension.as_deref()) {
        (Some(From::Html), _) | (None, Some("html" | "htm")) => Language::Html,
        (Some(From::Xml), _) | (None, Some("xml" | "svg")) => Language::Xml,
        (None, _) => import::guess_language(&source),
    };
    let target = match arguments.to {
        To::Layout => Target::Layout,
        To::Hamlet => Target::Hamlet,
    };
    let template =
        import::import(&source, language, target, &named.project.settings).map_err(|error| {
            text::error_at(path, &source, error.range, &offside_query::printable(&error.message))
        })?;
    output::print_document(&template)?;
    Ok(Status::Fine)
}

/// Decodes a page by the `charset` of a `meta` element near its start, as a browser would.
fn decode_by_meta(bytes: &[u8]) -> Option<String> {
    const PRESCAN_LEN: usize = 1024;
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(PRESCAN_LEN)]).to_ascii_lowercase();
    let mut tags = head.split("<meta").skip(1).filter_map(|rest| rest.split('>').next());
    let (_, rest) = tags.find_map(|tag| tag.split_once("charset"))?;
    let label = rest.split(['=', '"', '\'', ' ', ';', '/']).find(|word| !word.is_empty())?;
    let encoding =
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())?.output_encoding();
    Some(encoding.decode_without_bom_handling_and_without_replacement(bytes)?.into_owned())
}
