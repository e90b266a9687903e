//! What rustdoc does not check in the pages.

use std::{fs, path::Path};

use polywire_doctests::PAGES;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

/// Each opening tag that is `faulty`, as `page:line`.
fn find(faulty: impl Fn(&str, &Tag<'_>) -> bool) -> Vec<String> {
    assert!(!PAGES.is_empty());
    let mut places = Vec::new();
    for page in PAGES {
        let text = fs::read_to_string(page).unwrap();
        for (event, range) in Parser::new_ext(&text, Options::ENABLE_TABLES).into_offset_iter() {
            if matches!(&event, Event::Start(tag) if faulty(page, tag)) {
                places.push(format!("{page}:{}", text[..range.start].matches('\n').count() + 1));
            }
        }
    }
    places
}

/// Whether a block with this info string looks like Rust, but rustdoc would not compile it.
fn escapes_rustdoc(info: &str) -> bool {
    let mut words = info.split([',', ' ']).filter(|word| !word.is_empty());
    words.any(|word| {
        word.starts_with("ignore") || word != "rust" && ["rs", "rust"].contains(&word.to_lowercase().as_str())
    })
}

#[test]
fn no_rust_snippet_is_left_out() {
    assert_eq!(["rust,ignore", "rs", "Rust", "rust", "toml"].map(escapes_rustdoc), [true, true, true, false, false]);
    let escaped = find(|_, tag| matches!(tag, Tag::CodeBlock(CodeBlockKind::Fenced(info)) if escapes_rustdoc(info)));
    assert!(escaped.is_empty(), "open these blocks with ```rust, and do not ignore them: {escaped:#?}");
}

/// Whether a page has a heading with this anchor, as GitHub spells them.
fn has_anchor(page: &Path, anchor: &str) -> bool {
    let spell = |heading: &str| {
        let kept = heading.trim().replace(|letter: char| !letter.is_alphanumeric() && !" -_".contains(letter), "");
        kept.to_lowercase().replace(' ', "-")
    };
    let text = fs::read_to_string(page).unwrap();
    text.lines().filter(|line| line.starts_with('#')).any(|line| spell(line.trim_start_matches('#')) == anchor)
}

#[test]
fn links_within_the_repository_lead_somewhere() {
    let broken = find(|page, tag| match tag {
        Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } if !dest_url.contains("://") => {
            let (file, anchor) = dest_url.split_once('#').unwrap_or((dest_url, ""));
            let target = if file.is_empty() { page.into() } else { Path::new(page).with_file_name(file) };
            !(target.exists() && (anchor.is_empty() || has_anchor(&target, anchor)))
        }
        _ => false,
    });
    assert!(broken.is_empty(), "broken links: {broken:#?}");
}

/// Only rustdoc hides a line that begins with `# `. Elsewhere it is shown, pasted and refused.
#[test]
fn snippets_hide_no_lines() {
    for page in PAGES {
        let text = fs::read_to_string(page).unwrap();
        let mut snippets = text.split("```rust").skip(1).filter_map(|rest| rest.split("```").next());
        assert_eq!(
            snippets.find(|snippet| snippet.lines().any(|line| line.trim_start().starts_with("# "))),
            None,
            "{page}"
        );
    }
}
