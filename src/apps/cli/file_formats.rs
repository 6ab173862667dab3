//! Refuses to write one format under the extension of another.

use super::files::{has_extension, shown};
use super::{Failure, Outcome};
use crate::backend::Target;
use crate::base::messages::{Message, msg};
use std::path::Path;

/// The extensions that promise a format. Any other, such as `.txt`, is the user's own choice.
const KNOWN: [&str; 5] = [
    "svg svgz png jpg jpeg gif bmp webp avif tif tiff ico emf wmf eps ps pdf dxf dwg dot drawio",
    "html htm md tex doc docx odt rtf ppt pptx odp xls xlsx ods",
    "csv tsv vcd json xml zip gz",
    "gct gbc grafcet c h rs py hex elf exe",
    "st xst xld smbp agn stx stu fef xef zef",
];

/// The option that makes `build` write this format.
fn asked_for_by(extension: &str) -> Option<String> {
    Target::ALL.iter().map(|target| target.descriptor()).find_map(|target| {
        let option = || format!("--target {}", target.name);
        if target.template_extensions.first() == Some(&extension) {
            return Some(format!("{} --template EMPTY.{extension}", option()));
        }
        (target.extensions[0] == extension).then(option)
    })
}

fn refuse(path: Option<&Path>, fitting: &[&str], refusal: impl Fn(String, &'static str) -> Message) -> Outcome {
    let Some(path) = path else { return Ok(()) };
    let mut others = KNOWN.iter().flat_map(|group| group.split(' ')).filter(|known| !fitting.contains(known));
    others.find(|other| has_extension(path, other)).map_or(Ok(()), |it| Err(Failure::Tool(refusal(shown(path), it))))
}

fn misnamed(path: String, extension: &str, usual: &str) -> Message {
    msg!("output-misnamed", path = path, extension = extension, usual = usual)
}

/// `fitting` are the extensions of what is written, the usual one first.
pub(super) fn check(path: Option<&Path>, fitting: &[&str]) -> Outcome {
    refuse(path, fitting, |path, extension| misnamed(path, extension, fitting[0]))
}

/// As [`check`], where another target may be what was meant.
pub(super) fn check_built(path: Option<&Path>, fitting: &[&str]) -> Outcome {
    refuse(path, fitting, |path, extension| match asked_for_by(extension) {
        Some(option) => {
            msg!("output-of-other-target", path = path, extension = extension, usual = fitting[0], option = option)
        }
        None => misnamed(path, extension, fitting[0]),
    })
}
