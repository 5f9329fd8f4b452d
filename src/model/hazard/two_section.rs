//! Murthy, Xie and Jiang's falling and rising Weibull sections (Dijoux 2008, 5.17): three sections with
//! no flat one.

use super::three_section::{self, Sections};
use super::{About, Real};

pub const ABOUT: About = About {
    name: "two-section",
    title: "Two-section Weibull bathtub",
    formula: "λ(t/t_j)^(β_j−1) up to t_j, then λ(t/t_j)^(β_v−1)",
    is_bathtub: true,
    slope: None,
    parameters: |scales| {
        let mut parameters = (three_section::ABOUT.parameters)(scales);
        parameters.truncate(4);
        // With no flat section, the turn can lie as late as wear starts.
        parameters[3].starts.extend([0.3, 0.5].map(|share| share * scales.span));
        parameters
    },
    example: &[0.004, 0.5, 2.5, 180.0],
};

pub fn bind<R: Real>(values: &[R]) -> Option<Sections<R>> {
    three_section::bind(&[values, &values[3..]].concat())
}
