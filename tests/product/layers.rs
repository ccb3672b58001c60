//! Imports go one way: down the layers of the crate, and never in a circle within a folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::sandbox::{files_below, repository};

/// A module may name only those before it.
const LAYERS: [&str; 19] = [
    "escape",
    "phrase",
    "advice",
    "error",
    "limits",
    "read",
    "check",
    "claim_file",
    "parallel",
    "output",
    "automaton",
    "decompose",
    "certificate",
    "prove",
    "draws",
    "inspection",
    "render",
    "corpus",
    "cli",
];

type Path = Vec<String>;

/// Each module with its code, apart from tests and comments.
fn modules() -> BTreeMap<Path, String> {
    let module = |file: std::path::PathBuf| {
        let relative = file.strip_prefix(repository("src")).unwrap().with_extension("");
        let path: Path =
            relative.iter().map(|part| part.to_string_lossy().into()).filter(|part| part != "mod").collect();
        let text = fs::read_to_string(&file).unwrap();
        let code = text
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"));
        (path, code.collect::<Vec<_>>().join("\n"))
    };
    let sources = files_below(&repository("src"))
        .into_iter()
        .filter(|file| file.extension().is_some_and(|it| it == "rs"));
    sources
        .map(module)
        .filter(|(path, _)| !path.iter().any(|part| ["tests", "lib", "main"].contains(&part.as_str())))
        .collect()
}

/// Reads one path, or a tree of them in braces, and returns the text after it.
fn tree<'a>(mut path: Path, text: &'a str, found: &mut Vec<Path>) -> &'a str {
    if let Some(mut rest) = text.trim_start().strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            rest = tree(path.clone(), rest, found);
            rest = rest[rest.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        return &rest.trim_start()[1..];
    }
    let text = text.trim_start();
    let (word, rest) =
        text.split_at(text.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(text.len()));
    match word {
        "super" => drop(path.pop()),
        "crate" => path.clear(),
        "self" => {}
        _ => path.push(word.into()),
    }
    let Some(rest) = rest.strip_prefix("::") else {
        found.push(path);
        return rest;
    };
    tree(path, rest, found)
}

fn named_by(module: &Path, code: &str) -> Vec<Path> {
    let mut found = Vec::new();
    for start in ["crate::", "super::"] {
        let starts = code
            .match_indices(start)
            .filter(|(at, _)| !code[..*at].ends_with("::") && !code[..*at].ends_with("(in "));
        starts.for_each(|(at, _)| _ = tree(module.clone(), &code[at..], &mut found));
    }
    found
}

/// The place where an item is defined, if a folder's mod.rs only passes it on.
fn origin(item: Path, modules: &BTreeMap<Path, String>) -> Path {
    let folder =
        (1..item.len()).rev().map(|length| &item[..length]).find(|start| modules.contains_key(*start));
    let Some(folder) = folder else { return item };
    let mut passed = Vec::new();
    for (at, word) in modules[folder].match_indices("use ") {
        tree(folder.to_vec(), &modules[folder][at + word.len()..], &mut passed);
    }
    let is_inner = |path: &Path| {
        path.starts_with(folder)
            && path.len() > folder.len() + 1
            && modules.contains_key(&path[..=folder.len()])
    };
    passed.into_iter().find(|path| is_inner(path) && path.last() == item.get(folder.len())).unwrap_or(item)
}

#[test]
fn no_module_imports_upward_and_so_the_checker_and_the_readers_know_no_producer() {
    let layer = |name: &String| LAYERS.iter().position(|layer| layer == name);
    let mut imports = 0;
    for (module, code) in modules() {
        let own = layer(&module[0]).unwrap_or_else(|| panic!("{module:?} has no layer"));
        for target in named_by(&module, &code) {
            // Only the command line may go through the crate's public face, which has all layers in it.
            assert!(layer(&target[0]).unwrap_or(LAYERS.len() - 1) <= own, "{module:?} imports {target:?}");
            imports += 1;
        }
    }
    assert!(imports > 1000);
}

#[test]
fn no_folder_has_a_circle_of_imports() {
    let modules = modules();
    let mut edges = BTreeSet::new();
    for (module, code) in &modules {
        for target in named_by(module, code).into_iter().map(|item| origin(item, &modules)) {
            // The two parts of the nearest common folder.
            let common = module.iter().zip(&target).take_while(|(own, other)| own == other).count();
            if let Some((from, to)) =
                module.get(..=common).zip(target.get(..=common)).filter(|(_, to)| modules.contains_key(*to))
            {
                edges.insert((from.to_vec(), to.to_vec()));
            }
        }
    }
    assert!(edges.len() > 300);
    while let Some(last) =
        edges.iter().map(|edge| edge.1.clone()).find(|to| edges.iter().all(|edge| edge.0 != *to))
    {
        edges.retain(|edge| edge.1 != last);
    }
    while let Some(first) =
        edges.iter().map(|edge| edge.0.clone()).find(|from| edges.iter().all(|edge| edge.1 != *from))
    {
        edges.retain(|edge| edge.0 != first);
    }
    assert!(edges.is_empty(), "{edges:?}");
}
