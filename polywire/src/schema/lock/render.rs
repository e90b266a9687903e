//! From a lock to its text: types by name, members by id, one to a line.

use alloc::{
    collections::BTreeMap,
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};

use polywire_core::__private::{
    Absence, TypeTag,
    schema::{Caveat, Field, Node, NodeKind, Section},
};

use super::{
    super::text::quote,
    CHECKS, IdSpace, Lock, MAGIC, OTHERS, Retired, STYLES, VERSION,
    expression::{is_built_in, spelling},
    full_name,
    parse::MAX_DEPTH,
    tokens::is_word_letter,
};

/// Lines, each with the id that it is sorted by.
type Members = Vec<(u32, String)>;

struct Renderer<'a> {
    nodes: &'a [Node],
    /// The name of each type that has a definition of its own.
    names: Vec<Option<String>>,
}

impl Lock {
    /// The text of a lock that was made by [`Lock::of`].
    pub fn render(&self) -> String {
        let renderer = Renderer::new(self.schema.nodes());
        let mut text = format!(
            "{MAGIC} {VERSION}\n# Kept by polywire::schema::assert_compatible. Commit it: it remembers retired ids.\nroot {}\n",
            renderer.mention(0)
        );
        let named = renderer.names.iter().zip(0..).filter_map(|(name, index)| Some((name.as_ref()?, index)));
        for index in named.collect::<BTreeMap<_, u32>>().into_values() {
            text += "\n";
            text += &renderer.definition(index, &self.retired[index as usize]);
        }
        text + "\nend\n"
    }
}

/// Gives a definition to each type that could not be spelled out where it is used, because it
/// contains itself or lies too deep. Returns how deep its spelling is.
fn define_deep_types(nodes: &[Node], index: usize, defined: &mut [bool], depths: &mut [Option<u32>]) -> u32 {
    const IN_PROGRESS: u32 = u32::MAX;
    if depths[index].is_none() {
        depths[index] = Some(IN_PROGRESS);
        let arguments = spelling(&nodes[index]).map_or_else(Vec::new, |spelling| spelling.arguments);
        let deepest =
            arguments.into_iter().map(|inner| define_deep_types(nodes, inner as usize, defined, depths)).max();
        depths[index] = Some(deepest.unwrap_or(0) + 1);
    }
    let depth = depths[index].unwrap_or(0);
    defined[index] |= depth >= MAX_DEPTH / 2;
    if defined[index] { 0 } else { depth }
}

impl<'a> Renderer<'a> {
    fn new(nodes: &'a [Node]) -> Self {
        let needs_definition = |node: &Node| {
            let labelled = node.type_id.is_some() || !node.aliases.is_empty();
            labelled || !matches!(node.caveat, Caveat::None | Caveat::Weak) || spelling(node).is_none()
        };
        let (mut defined, mut depths) =
            (nodes.iter().map(needs_definition).collect::<Vec<_>>(), vec![None; nodes.len()]);
        (0..nodes.len()).for_each(|index| _ = define_deep_types(nodes, index, &mut defined, &mut depths));
        let mut uses = BTreeMap::<String, u32>::new();
        let mut unique_name = |node: &Node| {
            let name = full_name(node);
            match *uses.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
                1 => name,
                ordinal => format!("{name}#{ordinal}"),
            }
        };
        Self {
            nodes,
            names: nodes.iter().zip(defined).map(|(node, defined)| defined.then(|| unique_name(node))).collect(),
        }
    }

    fn mention(&self, index: u32) -> String {
        match &self.names[index as usize] {
            Some(name) if is_built_in(name) => quote(name),
            Some(name) => spell_name(name),
            None => self.structure(&self.nodes[index as usize]).unwrap_or_default(),
        }
    }

    fn structure(&self, node: &Node) -> Option<String> {
        let spelling = spelling(node)?;
        let mut arguments: Vec<String> = spelling.arguments.iter().map(|&inner| self.mention(inner)).collect();
        if let NodeKind::Array(len) = node.kind {
            arguments.push(len.to_string());
        }
        let word = spelling.word;
        Some(if arguments.is_empty() { word.into() } else { format!("{word}<{}>", arguments.join(", ")) })
    }

    fn definition(&self, index: u32, retired: &Retired) -> String {
        let (node, name) = (&self.nodes[index as usize], self.mention(index));
        let mut labels = node.type_id.map_or_else(String::new, |id| format!(" id={id}"));
        labels.extend(node.aliases.iter().map(|alias| format!(" alias={}", quote(alias))));
        labels += &option(" checked=", &CHECKS, node.caveat);
        if let Some(structure) = self.structure(node) {
            return format!("type {name} = {structure}{labels}\n");
        }
        let (keyword, body) = match node.kind {
            NodeKind::Record => ("struct", self.sections(node, &node.sections, None, retired)),
            NodeKind::Enum => ("enum", self.variants(node, retired)),
            NodeKind::Polymorphic => ("polymorphic", self.cases(node, retired)),
            _ => ("typed", self.cases(node, retired)),
        };
        let (style, other) = (option(" ", &STYLES, node.style), option(" other=", &OTHERS, node.other));
        let default = flag(" default=other", node.caveat == Caveat::OtherIsDefault);
        let in_order = flag(" in_order", node.annotations.in_order);
        format!("{keyword} {name}{labels}{in_order}{style}{other}{default}\n{body}")
    }

    fn sections(&self, node: &Node, sections: &[Section], variant: Option<u32>, retired: &Retired) -> String {
        let (indent, mut text) = (if variant.is_some() { "    " } else { "  " }, String::new());
        let space = |section| IdSpace::Fields { variant, section };
        for (index, section) in sections.iter().enumerate() {
            if sections.len() > 1 || section.keeps_unknown || variant.is_some() && section.fields.is_empty() {
                text += &format!("{indent}section{}\n", flag(" keeps_unknown", section.keeps_unknown));
            }
            let mut members = unused_ids("field", &section.reserved, retired, space(index));
            for field in &section.fields {
                let former = node.former(variant, index).iter().filter(|former| former.of == field.id);
                let lines: String =
                    former.map(|former| format!("\n{indent}  {}", self.former(&former.field, field))).collect();
                members.push((field.id, self.field(field) + &lines));
            }
            text += &by_id(indent, members, "");
        }
        // A variant that has become a unit still remembers its sections, and the fields of each.
        if let Some(count) = variant.and_then(|id| retired.sections.get(&id)) {
            text += &format!("{indent}retired sections {count}\n");
        }
        for &lost in retired.ids.range(space(sections.len())..=space(usize::MAX)).map(|(space, _)| space) {
            if let IdSpace::Fields { section, .. } = lost {
                let location = if section == 0 { String::new() } else { format!(" section={section}") };
                text += &by_id(indent, unused_ids("field", &[], retired, lost), &location);
            }
        }
        text
    }

    fn field(&self, field: &Field) -> String {
        let mut line = format!("field {} {}: {}", field.id, spell_name(&field.name), self.mention(field.node));
        line += flag(" required", field.absence == Absence::Required);
        line += flag(" default", field.absence == Absence::Default);
        if field.absence == Absence::Default && !field.default.is_empty() {
            line += &format!("={}", quote(&field.default));
        }
        line += flag(" omit_default", field.omit_default);
        line += flag(" omit_none", field.omit_none);
        line += flag(" dense", field.dense);
        if field.wire_name != field.name {
            line += &format!(" name={}", quote(&field.wire_name));
        }
        line
    }

    fn former(&self, old: &Field, current: &Field) -> String {
        let name =
            if old.wire_name == current.wire_name { String::new() } else { format!(" name={}", quote(&old.wire_name)) };
        format!("was {}: {}{}{name}", old.id, self.mention(old.node), flag(" omit_none", old.omit_none))
    }

    fn variants(&self, node: &Node, retired: &Retired) -> String {
        let mut members = unused_ids("variant", &node.reserved, retired, IdSpace::Variants);
        for (variant, index) in node.variants.iter().zip(0..) {
            let (id, default) = (variant.id, flag(" default", node.default == Some(index)));
            let (name, other) = (spell_name(&variant.name), flag(" other", node.other_id == Some(id)));
            let fields = self.sections(node, &variant.sections, Some(id), retired);
            let wire_name = node.annotations.variant_names.get(&id);
            let wire_name = wire_name.map_or_else(String::new, |name| format!(" name={}", quote(name)));
            members.push((id, format!("variant {id} {name}{wire_name}{other}{default}\n{fields}").trim_end().into()));
        }
        by_id("  ", members, "")
    }

    fn cases(&self, node: &Node, retired: &Retired) -> String {
        let mut lines = Vec::new();
        for (case, index) in node.cases.iter().zip(0..) {
            let (name, default) = (spell_name(&case.name), flag(" default", node.default == Some(index)));
            let (tag, shadowed) = (spell_tag(&case.tag), flag(" shadowed", case.shadowed));
            let line = format!("  case {name}: {}{tag}{shadowed}{default}\n", self.mention(case.node));
            lines.push((&case.tag, line));
        }
        let retired_line = |tag, name| format!("  retired case {}{}\n", spell_name(name), spell_tag(tag));
        lines.extend(retired.cases.iter().map(|(tag, name)| (tag, retired_line(tag, name))));
        // Stable, since the first of two cases with one tag is the one that is read.
        lines.sort_by_key(|line| line.0);
        lines.into_iter().map(|line| line.1).collect()
    }
}

fn unused_ids(noun: &str, reserved: &[(u32, u32)], retired: &Retired, space: IdSpace) -> Members {
    let line = |state: &str, (first, last): (u32, u32), name: &str| {
        let rest = if first == last { String::new() } else { format!("..={last}") };
        let name = if name.is_empty() { String::new() } else { format!(" {}", spell_name(name)) };
        (first, format!("{state} {noun} {first}{rest}{name}"))
    };
    let retired = retired.ids.get(&space).into_iter().flatten().map(|(&range, name)| line("retired", range, name));
    reserved.iter().map(|&range| line("reserved", range, "")).chain(retired).collect()
}

fn by_id(indent: &str, mut members: Members, suffix: &str) -> String {
    members.sort();
    members.into_iter().map(|(_, line)| format!("{indent}{line}{suffix}\n")).collect()
}

fn spell_name(name: &str) -> String {
    if !name.is_empty() && name.chars().all(is_word_letter) { name.into() } else { quote(name) }
}

fn spell_tag(tag: &TypeTag<'_>) -> String {
    match tag {
        TypeTag::Untyped => String::new(),
        TypeTag::Builtin(id) => format!(" builtin={id}"),
        TypeTag::Id(id) => format!(" id={id}"),
        TypeTag::Name(name) => format!(" name={}", quote(name)),
    }
}

fn flag(word: &str, set: bool) -> &str {
    if set { word } else { "" }
}

fn option<T: PartialEq>(prefix: &str, words: &[(&str, T)], value: T) -> String {
    words.iter().find(|word| word.1 == value).map_or_else(String::new, |word| [prefix, word.0].concat())
}
