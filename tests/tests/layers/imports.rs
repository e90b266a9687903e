//! The paths by which the modules of one crate name each other.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The segments after `crate`.
pub type ItemPath = Vec<String>;

/// A path in a `use`, in other code or in a macro.
pub struct Import {
    pub file: PathBuf,
    pub module: ItemPath,
    pub target: ItemPath,
}

#[derive(Default)]
pub struct Crate {
    pub modules: BTreeSet<ItemPath>,
    pub imports: Vec<Import>,
    /// Where each name that a `use` brings into a module comes from.
    aliases: BTreeMap<ItemPath, ItemPath>,
}

impl Crate {
    pub fn read(src: &Path) -> Self {
        let mut this = Self::default();
        this.read_folder(src, &[]);
        this
    }

    fn read_folder(&mut self, folder: &Path, parent: &[String]) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let module = match path.file_stem().unwrap().to_str().unwrap() {
                "lib" | "main" | "mod" => parent.to_vec(),
                name => child(parent, name),
            };
            if path.is_dir() {
                self.read_folder(&path, &module);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                self.add(&path, &module, &fs::read_to_string(&path).unwrap());
            }
        }
    }

    pub fn add(&mut self, file: &Path, module: &[String], source: &str) {
        self.modules.insert(module.to_vec());
        self.scan(file, module, source.parse().unwrap());
    }

    fn scan(&mut self, file: &Path, module: &[String], tokens: TokenStream) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                (TokenTree::Ident(word), [TokenTree::Group(_), after @ ..]) if word == "pub" => after,
                (TokenTree::Ident(word), [name, TokenTree::Group(body), after @ ..]) if word == "mod" => {
                    let inner = child(module, &name.to_string());
                    self.scan(file, &inner, body.stream());
                    self.modules.insert(inner);
                    after
                }
                (TokenTree::Ident(word), _) if word == "use" => self.tree(file, module, module.to_vec(), after, true),
                (TokenTree::Ident(word), _) if word == "crate" || word == "super" => {
                    self.tree(file, module, module.to_vec(), rest, false)
                }
                (TokenTree::Group(group), _) => {
                    self.scan(file, module, group.stream());
                    after
                }
                _ => after,
            };
        }
    }

    /// Reads a path with any braces in it, and returns what follows. That of another crate is taken
    /// for an item of the module itself.
    fn tree<'t>(
        &mut self,
        file: &Path,
        module: &[String],
        mut target: ItemPath,
        mut tokens: &'t [TokenTree],
        is_use: bool,
    ) -> &'t [TokenTree] {
        while let [first, after @ ..] = tokens {
            match first {
                TokenTree::Punct(mark) if mark.as_char() == '$' => {
                    tokens = after;
                    continue;
                }
                TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                    let inside: Vec<_> = group.stream().into_iter().collect();
                    for branch in inside.split(|token| is_mark(token, ',')).filter(|branch| !branch.is_empty()) {
                        self.tree(file, module, target.clone(), branch, is_use);
                    }
                    return after;
                }
                TokenTree::Ident(word) if word == "crate" => target.clear(),
                TokenTree::Ident(word) if word == "super" => _ = target.pop(),
                TokenTree::Ident(word) if word == "self" => {}
                TokenTree::Ident(word) => target.push(word.to_string()),
                _ => break,
            }
            tokens = after;
            match after {
                [a, b, after @ ..] if is_mark(a, ':') && is_mark(b, ':') => tokens = after,
                _ => break,
            }
        }
        if let Some(name) = target.last().filter(|_| is_use) {
            self.aliases.insert(child(module, name), target.clone());
        }
        self.imports.push(Import { file: file.into(), module: module.to_vec(), target });
        tokens
    }

    /// The module directly inside `folder` that a path leads into, through any re-exports. It is
    /// empty for an item of the folder's own file.
    pub fn part_of(&self, folder: &[String], path: &[String]) -> Option<String> {
        let len = (0..=path.len()).rfind(|&len| self.modules.contains(&path[..len]))?;
        if len > folder.len() && path.starts_with(folder) {
            return Some(path[folder.len()].clone());
        }
        match path.get(..=len).and_then(|item| self.aliases.get(item).filter(|&origin| origin != item)) {
            Some(origin) if !origin.starts_with(&path[..=len]) => self.part_of(folder, origin),
            _ => (path[..len] == *folder).then(String::new),
        }
    }
}

fn child(module: &[String], name: &str) -> ItemPath {
    module.iter().cloned().chain([name.into()]).collect()
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(found) if found.as_char() == mark)
}
