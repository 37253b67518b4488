//! TOML files that state their format's version.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::{Error, Source};

/// Reads a TOML file whose key `format` must be `version`.
pub fn read_toml<T: DeserializeOwned>(source: &Source, version: u32) -> Result<T, Error> {
    #[derive(Deserialize)]
    struct Header {
        format: Option<Spanned<u32>>,
    }

    let mistake = |error: toml::de::Error| match error.span() {
        Some(span) => source.error_at(span.start, error.message()),
        None => source.error(error.message()),
    };
    // The version comes first, as it explains any other mistake.
    match toml::from_str::<Header>(source.text()).map_err(mistake)?.format {
        Some(found) if *found.get_ref() == version => {
            toml::from_str(source.text()).map_err(mistake)
        }
        Some(found) => {
            let cause =
                format!("this version of valenz reads format {version}, not {}", found.get_ref());
            Err(source.error_at(found.span().start, cause))
        }
        None => Err(source.error(format!("the file must start with `format = {version}`"))),
    }
}
