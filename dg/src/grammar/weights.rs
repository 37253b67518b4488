//! The learned part of a weighted grammar, and its file.
//!
//! The file begins with lines of text: [`HEADER`] with the format's version, a checksum of the rest,
//! the tags and the labels. The network's numbers follow.

use std::path::Path;

use hashbrown::HashMap;
use valenz_network::{Network, Outputs};
use valenz_text::Error;

use crate::conllu::features;

const HEADER: &str = "valenz weights ";
const VERSION: &str = "1";

/// The label of the root.
pub(crate) const ROOT: &str = "root";

/// A word's UPOS and FEATS.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Tag {
    pub upos: String,
    pub feats: String,
}

pub(crate) struct Weights {
    pub tags: Vec<Tag>,
    /// As the treebank spells them.
    pub labels: Vec<String>,
    pub network: Network,
}

/// Splits each tag into its category and its features.
pub(crate) fn outputs(tags: &[Tag], labels: usize) -> Outputs {
    let mut numbers = HashMap::new();
    let parts = tags.iter().map(|tag| {
        let parts = features(&tag.feats).chain([("", tag.upos.as_str())]);
        let number = |part| {
            let next = numbers.len();
            *numbers.entry(part).or_insert(next)
        };
        parts.map(number).collect()
    });
    Outputs { tags: parts.collect(), labels }
}

fn checksum(bytes: &[u8]) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    format!("{:08x}", crc.sum())
}

fn line<'a>(bytes: &mut &'a [u8]) -> Option<&'a str> {
    let end = bytes.iter().position(|&byte| byte == b'\n')?;
    str::from_utf8(&bytes.split_off(..=end)?[..end]).ok()
}

impl Weights {
    pub fn into_bytes(self) -> Vec<u8> {
        let tags: Vec<_> = self.tags.iter().flat_map(|tag| [&*tag.upos, &*tag.feats]).collect();
        let mut body = format!("{}\n{}\n", tags.join("\t"), self.labels.join("\t")).into_bytes();
        self.network.write(&mut body);
        [format!("{HEADER}{VERSION}\n{}\n", checksum(&body)).into_bytes(), body].concat()
    }

    pub fn read(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|cause| Error::io(&name, &cause))?;
        let mut rest = &bytes[..];
        let weights = match line(&mut rest).and_then(|line| line.strip_prefix(HEADER)) {
            Some(VERSION) => {
                Self::from_bytes(rest).ok_or("the weights are damaged or cut short".into())
            }
            Some(other) => {
                Err(format!("the weights have format {other}; this valenz reads {VERSION}"))
            }
            None => Err("this is no file of weights".into()),
        };
        weights.map_err(|cause| Error::new(cause).in_file(name))
    }

    fn from_bytes(mut bytes: &[u8]) -> Option<Self> {
        if line(&mut bytes)? != checksum(bytes) {
            return None;
        }
        let cells: Vec<_> = line(&mut bytes)?.split('\t').collect();
        let tag = |&[upos, feats]: &[&str; 2]| Tag { upos: upos.into(), feats: feats.into() };
        let tags: Vec<_> = cells.as_chunks().0.iter().map(tag).collect();
        let labels: Vec<_> = line(&mut bytes)?.split('\t').map(String::from).collect();
        let network = Network::from_bytes(outputs(&tags, labels.len()), bytes)?;
        Some(Self { tags, labels, network })
    }
}
