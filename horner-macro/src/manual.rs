//! Adapts a page of the manual to rustdoc, so that one file serves there and in the repository.

use std::path::Path;
use std::{env, fs, io};

/// The page `docs/NAME.md` of the crate that is being documented.
pub fn page(name: &str) -> io::Result<String> {
    let docs = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("docs");
    let text = fs::read_to_string(docs.join(format!("{name}.md")))?;
    let mut pieces = text.split("](");
    let mut adapted = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (target, rest) = piece.split_at(piece.find(')').unwrap_or(0));
        adapted.extend(["](", &link(target, &docs)?, rest]);
    }
    Ok(adapted)
}

/// Another page becomes a link to its module. rustdoc copies no files, so a picture goes into the
/// link itself.
fn link(target: &str, docs: &Path) -> io::Result<String> {
    if target.ends_with(".svg") {
        let escaped = fs::read(docs.join(target))?.into_iter().map(|byte| format!("%{byte:02x}"));
        return Ok(format!("data:image/svg+xml,{}", escaped.collect::<String>()));
    }
    Ok(match target.split_once(".md").filter(|_| !target.contains('/')) {
        Some((page, section)) => format!("crate::manual::{page}{section}"),
        None => target.to_owned(),
    })
}
