//! A model as bytes: the features' hashes, then each matrix row as a scale and whole numbers.

use crate::Size;
use crate::encoder::EMBEDDING;
use crate::reader::{Model, Reader};
use crate::spelling::Spellings;

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    let (first, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    Some(*first)
}

impl Size {
    fn bytes(self) -> usize {
        if self.is_coarse { 1 } else { 2 }
    }
}

pub(crate) fn write(mut model: impl Model, bytes: &mut Vec<u8>) {
    let Reader { spellings, size, .. } = model.parts().0;
    bytes.extend((spellings.hashes.len() as u64).to_le_bytes());
    bytes.extend(spellings.hashes.iter().flat_map(|hash| hash.to_le_bytes()));
    let width = size.bytes();
    let largest = ((1 << (8 * width - 1)) - 1) as f32;
    for weights in model.parameters() {
        for row in weights.value.values().chunks(weights.value.columns()) {
            let scale = row.iter().fold(1e-6f32, |top, value| top.max(value.abs())) / largest;
            bytes.extend(scale.to_le_bytes());
            for value in row {
                bytes.extend(&((value / scale).round() as i16).to_le_bytes()[..width]);
            }
        }
    }
}

/// `None` unless the bytes fill exactly the model that `zeros` makes.
pub(crate) fn read<M: Model>(
    size: Size,
    zeros: impl FnOnce(Reader) -> M,
    mut bytes: &[u8],
) -> Option<M> {
    let features = usize::try_from(u64::from_le_bytes(take(&mut bytes)?)).ok()?;
    if features > bytes.len() / EMBEDDING {
        return None;
    }
    let hashes = (0..features).map(|_| take(&mut bytes).map(u64::from_le_bytes));
    let mut model = zeros(Reader::zeros(size, Spellings::new(hashes.collect::<Option<_>>()?)));
    for weights in model.parameters() {
        let columns = weights.value.columns();
        for row in weights.value.values_mut().chunks_mut(columns) {
            let scale = Some(f32::from_le_bytes(take(&mut bytes)?)).filter(|s| s.abs() < 1.0)?;
            let numbers = bytes.split_off(..size.bytes() * columns)?;
            if size.is_coarse {
                let numbers = numbers.iter().map(|&number| f32::from(number as i8));
                row.iter_mut().zip(numbers).for_each(|(value, number)| *value = scale * number);
            } else {
                let numbers =
                    numbers.as_chunks().0.iter().map(|&n| f32::from(i16::from_le_bytes(n)));
                row.iter_mut().zip(numbers).for_each(|(value, number)| *value = scale * number);
            }
        }
    }
    bytes.is_empty().then_some(model)
}
