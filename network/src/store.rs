//! The network as bytes: the features' hashes, then each matrix row as a scale and 16-bit numbers.

use crate::spelling::Spellings;
use crate::{EMBEDDING, Network, Outputs};

const LARGEST: f32 = i16::MAX as f32;

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    let (first, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    Some(*first)
}

impl Network {
    /// Appends the network to `bytes`.
    pub fn write(mut self, bytes: &mut Vec<u8>) {
        bytes.extend((self.spellings.hashes.len() as u64).to_le_bytes());
        bytes.extend(self.spellings.hashes.iter().flat_map(|hash| hash.to_le_bytes()));
        for weights in self.parameters() {
            for row in weights.value.values().chunks(weights.value.columns()) {
                let scale = row.iter().fold(1e-6f32, |top, value| top.max(value.abs())) / LARGEST;
                bytes.extend(scale.to_le_bytes());
                bytes.extend(row.iter().flat_map(|v| ((v / scale).round() as i16).to_le_bytes()));
            }
        }
    }

    /// `None` unless the bytes are exactly a network with these outputs.
    pub fn from_bytes(outputs: Outputs, mut bytes: &[u8]) -> Option<Self> {
        let features = usize::try_from(u64::from_le_bytes(take(&mut bytes)?)).ok()?;
        if features > bytes.len() / EMBEDDING {
            return None;
        }
        let hashes = (0..features).map(|_| take(&mut bytes).map(u64::from_le_bytes));
        let mut network = Self::zeros(outputs, Spellings::new(hashes.collect::<Option<_>>()?));
        for weights in network.parameters() {
            let columns = weights.value.columns();
            for row in weights.value.values_mut().chunks_mut(columns) {
                let scale =
                    Some(f32::from_le_bytes(take(&mut bytes)?)).filter(|s| s.abs() < 1.0)?;
                let (numbers, _) = bytes.split_off(..2 * columns)?.as_chunks();
                for (value, &number) in row.iter_mut().zip(numbers) {
                    *value = scale * f32::from(i16::from_le_bytes(number));
                }
            }
        }
        bytes.is_empty().then_some(network)
    }
}
