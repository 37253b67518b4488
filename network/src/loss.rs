//! The cross-entropy of tags, heads and labels, each with its gradient.

use rand::rngs::SmallRng;

use crate::layers::Affine;
use crate::lstm::Layout;
use crate::math::cross_entropy;
use crate::matrix::Matrix;
use crate::reader::{Model, Reader};
use crate::{Example, Network, VIEW, Views, distance, head_scores};

/// Sentences, the longest first.
type Batch<'a> = [&'a [Example]];

/// The words of a batch, each with its row and the row of its head.
fn rows<'a>(
    batch: &'a Batch,
    layout: &'a Layout,
) -> impl Iterator<Item = (usize, usize, &'a Example)> {
    batch.iter().enumerate().flat_map(move |(index, sentence)| {
        let row = move |position| layout.row(index, position);
        sentence
            .iter()
            .enumerate()
            .map(move |(position, word)| (row(position), row(word.head), word))
    })
}

/// Passes a gradient back through a rectifier that gave `output`.
pub(crate) fn unrectify(gradient: &mut Matrix, output: &Matrix) {
    gradient.zip(output, |slope, output| if output > 0.0 { slope } else { 0.0 });
}

impl Model for Network {
    type Example = Example;

    fn parts(&mut self) -> (&mut Reader, Vec<&mut Affine>) {
        let layers = [&mut self.parts, &mut self.query, &mut self.labels].into_iter();
        (&mut self.reader, layers.chain(&mut self.views).collect())
    }

    fn adjust_start(&mut self, random: &mut SmallRng) {
        self.query.weights.randomise(0.01, random);
    }

    fn loss(
        &mut self,
        (batch, layout): (&Batch, &Layout),
        context: &Matrix,
        d_context: &mut Matrix,
        _: &mut SmallRng,
    ) -> f32 {
        let views = self.views(context);
        let tag_loss = self.tag_gradient(batch, layout, context, d_context);
        let (head_loss, [d_dependent, d_head]) = self.head_gradient(batch, layout, &views);
        let (label_loss, [d_end, d_start]) = self.label_gradient(batch, layout, &views);
        for (view, d_view) in self.views.iter_mut().zip([d_dependent, d_head, d_end, d_start]) {
            view.backward(context, &d_view, d_context);
        }
        tag_loss + head_loss + label_loss
    }
}

impl Network {
    fn tag_gradient(
        &mut self,
        batch: &Batch,
        layout: &Layout,
        context: &Matrix,
        d_context: &mut Matrix,
    ) -> f32 {
        let parts = self.parts.forward(context);
        let mut d_parts = Matrix::zeros_like(&parts);
        let mut loss = 0.0;
        for (row, _, word) in rows(batch, layout) {
            let mut slopes = self.tag_scores(&parts[row]);
            loss += cross_entropy(&mut slopes, word.tag);
            for (tag, slope) in self.outputs.tags.iter().zip(slopes) {
                if slope.abs() > 1e-4 {
                    tag.iter().for_each(|&part| d_parts[row][part] += slope);
                }
            }
        }
        self.parts.backward(context, &d_parts, d_context);
        loss
    }

    fn head_gradient(
        &mut self,
        batch: &Batch,
        layout: &Layout,
        views: &Views,
    ) -> (f32, [Matrix; 2]) {
        let all_queries = self.query.forward(&views.dependent);
        let mut d_all_queries = Matrix::zeros_like(&all_queries);
        let [mut d_dependent, mut d_head] = [&views.head; 2].map(Matrix::zeros_like);
        let mut loss = 0.0;
        for (index, sentence) in batch.iter().enumerate() {
            let (length, row) = (sentence.len(), |position| layout.row(index, position));
            let gather = |all: &Matrix, columns| {
                Matrix::from_rows(columns, (0..length).map(|k| &all[row(k)][..columns]))
            };
            let heads = gather(&views.head, VIEW);
            let mut slopes = head_scores(&gather(&all_queries, all_queries.columns()), &heads);
            for (position, word) in sentence.iter().enumerate() {
                loss += cross_entropy(&mut slopes[position][..length], word.head);
                let d_likings = &mut d_all_queries[row(position)][VIEW..];
                (0..length)
                    .for_each(|head| d_likings[distance(position, head)] += slopes[position][head]);
            }
            let [mut d_queries, mut d_heads] = [&heads; 2].map(Matrix::zeros_like);
            d_queries.add_product(&slopes, &heads);
            d_heads.add_transposed_product(&slopes, &gather(&all_queries, VIEW));
            for position in 0..length {
                d_all_queries.add_to_row(row(position), &d_queries[position]);
                d_head.add_to_row(row(position), &d_heads[position]);
            }
        }
        self.query.backward(&views.dependent, &d_all_queries, &mut d_dependent);
        unrectify(&mut d_dependent, &views.dependent);
        unrectify(&mut d_head, &views.head);
        (loss, [d_dependent, d_head])
    }

    fn label_gradient(
        &mut self,
        batch: &Batch,
        layout: &Layout,
        views: &Views,
    ) -> (f32, [Matrix; 2]) {
        let pairs: Vec<_> = rows(batch, layout).map(|(row, head, _)| (row, head)).collect();
        let edges = views.edges(&pairs);
        let mut slopes = self.labels.forward(&edges);
        let mut loss = 0.0;
        for (index, (_, _, word)) in rows(batch, layout).enumerate() {
            let (used, padding) = slopes[index].split_at_mut(self.outputs.labels);
            loss += cross_entropy(used, word.label);
            padding.fill(0.0);
        }
        let [mut d_edges, mut d_end, mut d_start] = [&edges; 3].map(Matrix::zeros_like);
        self.labels.backward(&edges, &slopes, &mut d_edges);
        unrectify(&mut d_edges, &edges);
        for (index, &(dependent, head)) in pairs.iter().enumerate() {
            d_end.add_to_row(dependent, &d_edges[index]);
            d_start.add_to_row(head, &d_edges[index]);
        }
        (loss, [d_end, d_start])
    }
}
