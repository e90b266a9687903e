//! What every public item must have.

use crate::Item;

pub fn fault(item: Item<'_>, parent: Option<Item<'_>>) -> Option<&'static str> {
    let is_type = matches!(item.kind(), "struct" | "enum");
    if needs_example(item, parent) && !has_example(item.json["docs"].as_str().unwrap_or_default()) {
        Some("no example that runs and asserts")
    } else if is_type && !item.children("impls").any(|block| block.trait_name() == Some("Debug")) {
        Some("not Debug")
    } else if item.kind() == "enum" && item.is_exhaustive() {
        Some("not #[non_exhaustive]")
    } else {
        None
    }
}

/// The example of a type or trait serves for its `new`, its constants, and what an implementor must write.
fn needs_example(item: Item<'_>, parent: Option<Item<'_>>) -> bool {
    match (parent.map_or("module", Item::kind), item.kind()) {
        (_, "impl" | "use" | "assoc_const") => false,
        ("module", _) => true,
        ("trait", _) => !item.is_required(),
        ("impl", _) => parent.is_some_and(|block| block.details()["trait"].is_null()) && item.name() != "new",
        _ => false,
    }
}

fn has_example(text: &str) -> bool {
    text.split("```").skip(1).step_by(2).any(|block| {
        let (info, code) = block.split_once('\n').unwrap_or_default();
        matches!(info.trim(), "" | "rust") && code.contains("assert")
    })
}
