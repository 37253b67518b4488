//! The frame of a file that holds a trained network.
//!
//! It begins with lines of text: its kind with the format's version, a checksum of the rest, and
//! what else the kind has to say. The network follows.

/// A kind of file.
pub(super) struct Stored {
    pub header: &'static str,
    /// What a message calls it.
    pub name: &'static str,
    /// The formats that are read.
    pub versions: &'static [&'static str],
}

impl Stored {
    pub fn write(
        &self,
        version: &str,
        lines: &[String],
        network: impl FnOnce(&mut Vec<u8>),
    ) -> Vec<u8> {
        let lines = lines.iter().map(|line| line.replace('\n', " ") + "\n");
        let mut body = lines.collect::<String>().into_bytes();
        network(&mut body);
        [format!("{}{version}\n{}\n", self.header, checksum(&body)).into_bytes(), body].concat()
    }

    /// `body` is given the version and what follows the checksum. The error is the cause.
    pub fn read<T>(
        &self,
        mut bytes: &[u8],
        body: impl FnOnce(&str, &[u8]) -> Option<T>,
    ) -> Result<T, String> {
        let Self { header, name, versions } = self;
        let version = line(&mut bytes).and_then(|line| line.strip_prefix(header));
        let version = version.ok_or(format!("this is no {name}"))?;
        if !versions.contains(&version) {
            let known = versions.join(" and ");
            return Err(format!("the {name} has format {version}; this valenz reads {known}"));
        }
        let is_whole = line(&mut bytes).is_some_and(|sum| sum == checksum(bytes));
        let contents = is_whole.then(|| body(version, bytes)).flatten();
        contents.ok_or(format!("the {name} is damaged or cut short"))
    }
}

fn checksum(bytes: &[u8]) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    format!("{:08x}", crc.sum())
}

pub(super) fn line<'a>(bytes: &mut &'a [u8]) -> Option<&'a str> {
    let end = bytes.iter().position(|&byte| byte == b'\n')?;
    str::from_utf8(&bytes.split_off(..=end)?[..end]).ok()
}

pub(super) fn cells<'a>(bytes: &mut &'a [u8]) -> Option<Vec<&'a str>> {
    line(bytes).map(|line| line.split('\t').collect())
}
