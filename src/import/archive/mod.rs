//! A contest model as it is shipped: a tar archive, read in memory, or its unpacked folder.

#[cfg(test)]
mod tests;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::errors::quote;
use super::input::{Input, read_all, unreadable};
use crate::base::{Budget, Diagnostic, Failure, Interrupt};

const MODEL: &str = "model.pnml";

/// A file of an archive or folder.
#[derive(Clone, Debug)]
pub struct Member {
    /// The path of the archive or folder, then the file's path within it.
    pub name: String,
    pub bytes: Vec<u8>,
}

pub fn is_tar(head: &[u8]) -> bool {
    head.get(257..262) == Some(b"ustar") && head.contains(&0)
}

pub fn is_net(file_name: &str) -> bool {
    file_name.ends_with(".pnml")
}

/// The files whose names are `wanted`, of the folder or archive at `path`, sorted by name.
pub fn load(path: &Path, wanted: impl Fn(&str) -> bool, budget: &Budget) -> Result<Vec<Member>, Failure> {
    let name = path.display().to_string();
    let failed = |error| unreadable(&name, &error);
    if !path.is_dir() {
        return unpack(&name, File::open(path).and_then(Input::open).map_err(failed)?, wanted, budget);
    }
    let mut members = Vec::new();
    for entry in fs::read_dir(path).map_err(failed)? {
        let path = entry.map_err(failed)?.path();
        if is_wanted(&path, &wanted) && path.is_file() {
            let name = path.display().to_string();
            let opened = File::open(&path).and_then(|file| Ok((file.metadata()?.len(), file)));
            let (size, file) = opened.map_err(|error| unreadable(&name, &error))?;
            members.push(Member { bytes: read_all(&name, file, size, budget)?, name });
        }
    }
    members.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(members)
}

/// Like [`load`], for an open archive. It is read to its end, so that damage anywhere in it is found.
pub fn unpack(
    name: &str,
    input: Input,
    wanted: impl Fn(&str) -> bool,
    budget: &Budget,
) -> Result<Vec<Member>, Failure> {
    let mut archive = tar::Archive::new(Watched { input, budget, interrupt: None, has_ended: false });
    let members = read_entries(name, &mut archive, wanted, budget);
    let mut rest = archive.into_inner();
    // A whole archive ends in blocks of zeros, and reading its entries stops at the first of them.
    let is_cut_short = rest.has_ended;
    let members = members.and_then(|members| {
        io::copy(&mut rest, &mut io::sink()).map_err(|error| unreadable(name, &error))?;
        Ok(members)
    });
    if let Some(interrupt) = rest.interrupt {
        return Err(interrupt.into());
    }
    if is_cut_short {
        return Err(unreadable(name, &io::Error::other("the archive is cut short")).into());
    }
    let mut members = members?;
    members.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(members)
}

/// Takes the model out of `members`: the `model.pnml`, else the only PNML file.
pub fn take_model(name: &str, members: &mut Vec<Member>) -> Result<Member, Diagnostic> {
    let named =
        |test: fn(&str) -> bool| (0..members.len()).filter(|&at| is_wanted(members[at].name.as_ref(), test)).collect();
    let mut candidates: Vec<usize> = named(|file_name| file_name == MODEL);
    if candidates.is_empty() {
        candidates = named(is_net);
    }
    match candidates[..] {
        [only] => Ok(members.remove(only)),
        [] => Err(Diagnostic::error("no-model", format!("{name} holds no {MODEL}"))
            .help("give the archive or folder of one contest model, or a net's own file")),
        [first, second, ..] => {
            let [first, second] = [first, second].map(|at| quote(&members[at].name));
            Err(Diagnostic::error("several-models", format!("{name} holds {} nets", candidates.len()))
                .help(format!("give the file of one of them, such as {first} or {second}")))
        }
    }
}

fn read_entries(
    name: &str,
    archive: &mut tar::Archive<Watched>,
    wanted: impl Fn(&str) -> bool,
    budget: &Budget,
) -> Result<Vec<Member>, Failure> {
    let failed = |error| unreadable(name, &error);
    let mut members = Vec::new();
    for entry in archive.entries().map_err(failed)? {
        let entry = entry.map_err(failed)?;
        let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        if entry.header().entry_type().is_file() && is_wanted(path.as_ref(), &wanted) {
            let (name, size) = (format!("{name}/{}", path.trim_start_matches("./")), entry.size());
            members.push(Member { bytes: read_all(&name, entry, size, budget)?, name });
        }
    }
    Ok(members)
}

/// Hidden files never are: macOS packs a `._model.pnml` beside each model.
fn is_wanted(path: &Path, wanted: impl Fn(&str) -> bool) -> bool {
    path.file_name().map(|name| name.to_string_lossy()).is_some_and(|name| !name.starts_with('.') && wanted(&name))
}

/// Holds the tar reader to the budget, also while it skips a member.
struct Watched<'a> {
    input: Input<'a>,
    budget: &'a Budget,
    interrupt: Option<Interrupt>,
    has_ended: bool,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Err(interrupt) = self.budget.check() {
            self.interrupt = Some(interrupt);
            return Err(io::ErrorKind::Other.into());
        }
        let count = self.input.read(buffer)?;
        self.has_ended |= count == 0 && !buffer.is_empty();
        Ok(count)
    }
}
