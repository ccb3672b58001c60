//! One case file: which command to run on which files.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Deserializer};

use super::expect::{Expect, OneOrMany};
use crate::check::Verdict;
use crate::error::Error;
use crate::limits::Limits;
use crate::read;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Case {
    command: Option<String>,
    #[serde(default, deserialize_with = "paths")]
    input: Vec<PathBuf>,
    /// A plain decomposition or a certificate.
    claim: Option<PathBuf>,
    #[serde(default)]
    flags: String,
    /// The certificate that the command must write, or else what it must print.
    pub stored: Option<PathBuf>,
    #[serde(default)]
    pub expect: Expect,
}

fn paths<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<PathBuf>, D::Error> {
    OneOrMany::deserialize(from).map(|paths| paths.as_slice().to_vec())
}

type Command = Box<dyn FnOnce(&mut Vec<u8>) -> Result<Vec<Verdict>, Error>>;

/// A command that is ready to run.
pub(crate) struct Job {
    /// Why two runs may give different outputs, if they may.
    pub varies: Option<&'static str>,
    /// Writes the output, and gives the verdicts if the command has any.
    pub run: Command,
}

fn bad(cause: impl Into<crate::advice::Advice>) -> Error {
    Error::new("bad_case", cause)
}

impl Case {
    /// Paths in the file are relative to its folder.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let bytes = read::bytes::source::load(path, &Limits::default())?;
        let text = read::bytes::text::decode(&bytes).map_err(|error| error.at(path.display()))?;
        let mut case: Self = toml::from_str(&text).map_err(|error| {
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or("");
            bad(error.message())
                .on_line(before.matches('\n').count() + 1)
                .in_file(&path.display().to_string())
        })?;
        let folder = path.parent().unwrap_or(Path::new("."));
        // No file may be taken for a flag or for standard input.
        let dot = if folder.as_os_str().as_encoded_bytes().starts_with(b"-") { "." } else { "" };
        for file in case.input.iter_mut().chain(&mut case.claim).chain(&mut case.stored) {
            *file = Path::new(dot).join(folder).join(&*file);
        }
        Ok(case)
    }

    pub fn sources(&self) -> impl Iterator<Item = &PathBuf> {
        self.input.iter().chain(&self.claim)
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.sources().chain(&self.stored)
    }

    /// The arguments of its command. Fails if the case is at fault, as opposed to what it tests.
    pub fn arguments(&self) -> Result<Vec<OsString>, Error> {
        if let Some(missing) = self.sources().find(|file| !file.is_file()) {
            return Err(bad("there is no such file").at(missing.display()));
        }
        let name =
            self.command.as_deref().unwrap_or(if self.claim.is_some() { "verify" } else { "decompose" });
        let mut arguments = vec![OsString::from(name)];
        match (name, &self.claim) {
            ("decompose" | "word" | "monoid", Some(_)) => return Err(bad(format!("{name} takes no claim"))),
            ("decompose" | "word" | "monoid", None) if self.input.is_empty() => {
                return Err(bad("it names no input and no claim"));
            }
            ("decompose" | "word" | "monoid", None) => {}
            ("verify", _) if self.stored.is_some() => return Err(bad("verify writes nothing to store")),
            ("product" | "sample" | "export", _) if !self.input.is_empty() => {
                return Err(bad(format!("{name} takes a claim and no input")));
            }
            ("verify" | "certify" | "product" | "sample" | "export", claim) => {
                arguments.push(claim.as_ref().ok_or_else(|| bad(format!("{name} needs a claim")))?.into());
                arguments.extend((!self.input.is_empty()).then(|| "--input".into()));
            }
            _ => {
                return Err(bad(
                    "command: expected decompose, verify, certify, word, monoid, product, sample or export",
                ));
            }
        }
        self.expect.validate(matches!(name, "decompose" | "verify" | "certify"))?;
        arguments.extend(self.input.iter().map(OsString::from));
        let flags = shlex::split(&self.flags).ok_or_else(|| bad("flags: a quote is not closed"))?;
        if flags.iter().any(|flag| ["-o", "--output", "--input"].iter().any(|start| flag.starts_with(start)))
        {
            return Err(bad("flags: name files with the keys input, claim and stored"));
        }
        arguments.extend(flags.into_iter().map(OsString::from));
        Ok(arguments)
    }
}
