//! The libraries' errors as exceptions.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pyo3::import_exception!(valenz._errors, Error);

/// A `valenz.Error`, with the cause, the file and the line.
pub fn exception(error: valenz_text::Error) -> PyErr {
    let (cause, file) = (error.message().to_owned(), error.file().map(String::from));
    Error::new_err((cause, file, error.line(), error.to_string()))
}

/// What an option's value stands for.
pub fn chosen<T: Copy>(option: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let found = choices.iter().find(|choice| choice.0 == name);
    found.map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|choice| format!("{:?}", choice.0)).collect();
        PyValueError::new_err(format!("{option} must be one of {}, not {name:?}", names.join(", ")))
    })
}
