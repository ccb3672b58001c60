//! Finds the cases in a folder, and the files that belong to none.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::case::Case;
use crate::error::Error;

/// Deeper than this, a folder is taken to link to itself.
const DEEPEST: usize = 32;

/// Editors and people set a case aside by adding one of these to its name.
const SET_ASIDE: [&str; 4] = [".bak", "~", ".orig", ".disabled"];
/// A larger file is no misnamed case.
const LONGEST_CASE: u64 = 1 << 16;

/// A folder in which each `.toml` file, at any depth, is a regression case. [`Corpus::run`] has an example.
pub struct Corpus {
    /// By name.
    pub(super) cases: Vec<Entry>,
    /// The case files, their matrices and their claims.
    pub(super) sources: Vec<PathBuf>,
    pub(super) unused: Vec<PathBuf>,
}

pub(super) struct Entry {
    /// The path below the folder, with `/` on every system and without `.toml`.
    pub name: String,
    pub case: Result<Case, Error>,
}

impl Corpus {
    /// Finds the cases. Fails if there are none; a case that is at fault is reported when they are run.
    pub fn read(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let root = folder.as_ref();
        let mut files = Vec::new();
        collect(root, 0, &mut files)?;
        let name = |path: &Path| {
            let parts = path.strip_prefix(root).unwrap_or(path).iter().map(|part| part.to_string_lossy());
            parts.collect::<Vec<_>>().join("/")
        };
        let (mut used, others): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|file| has_extension(file, "toml"));
        if used.is_empty() {
            return Err(Error::new("empty", "it holds no case; each case is a .toml file").at(root.display()));
        }
        let entry = |path: &PathBuf| Entry { name: name(&path.with_extension("")), case: Case::read(path) };
        let mut cases: Vec<Entry> = used.iter().map(entry).collect();
        let mut sources = used.clone();
        sources.extend(cases.iter().flat_map(|entry| &entry.case).flat_map(Case::sources).cloned());
        used.extend(cases.iter().flat_map(|entry| &entry.case).flat_map(Case::files).cloned());

        let known: BTreeSet<PathBuf> = used.iter().map(|path| real(path)).collect();
        let known_folders: BTreeSet<&Path> = known.iter().flat_map(|path| path.ancestors()).collect();
        let stray =
            others.into_iter().filter(|file| !has_extension(file, "md") && !known.contains(&real(file)));
        let (misnamed, stray): (Vec<_>, Vec<_>) = stray.partition(|file| is_misnamed_case(file));
        for file in misnamed {
            let cause =
                "it reads as a case, but its name does not end in .toml; rename it, or end it in .disabled";
            cases.push(Entry {
                name: name(&file),
                case: Err(Error::new("bad_case", cause).at(file.display())),
            });
        }
        let (unused, orphans): (Vec<_>, Vec<_>) = stray.into_iter().partition(|file| {
            file.parent().is_some_and(|parent| known_folders.contains(real(parent).as_path()))
        });
        // Somebody meant these folders as cases, and they must not pass by being overlooked.
        for folder in orphans.iter().filter_map(|file| file.parent()).collect::<BTreeSet<_>>() {
            let cause = "it has files, but no .toml file that says what to do with them";
            cases.push(Entry {
                name: name(folder),
                case: Err(Error::new("bad_case", cause).at(folder.display())),
            });
        }
        cases.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(Self { cases, sources, unused })
    }

    /// The cases' own files and those that they name, which no report may replace.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let stored = self.cases.iter().flat_map(|entry| &entry.case).flat_map(|case| &case.stored);
        self.sources.iter().chain(stored).map(PathBuf::as_path)
    }
}

/// The path without links, also for a file that does not exist yet.
pub(super) fn real(path: &Path) -> PathBuf {
    let by_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(by_folder).unwrap_or_else(|| path.into())
}

fn is_misnamed_case(file: &Path) -> bool {
    !SET_ASIDE.iter().any(|end| file.to_string_lossy().ends_with(end))
        && fs::metadata(file).is_ok_and(|found| found.is_file() && found.len() <= LONGEST_CASE)
        && Case::read(file).is_ok_and(|case| case.sources().next().is_some())
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// All files below a folder that are not hidden, in order.
fn collect(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<(), Error> {
    let unreadable =
        |cause: String| Error::new("unreadable", format!("cannot be read: {cause}")).at(folder.display());
    if depth > DEEPEST {
        return Err(unreadable(format!("it lies more than {DEEPEST} folders deep")));
    }
    let paths = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let paths: BTreeSet<PathBuf> = paths.map_err(|error| unreadable(error.to_string()))?;
    for path in paths {
        if path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")) {
            continue;
        }
        if path.is_dir() { collect(&path, depth + 1, files)? } else { files.push(path) }
    }
    Ok(())
}
