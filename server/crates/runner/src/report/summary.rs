//! A report's one-line summary, and its notes.

use offside_query::Stop;
use offside_text::display::printable;

use super::Report;
use crate::purpose::Purpose;
use crate::samples::LoadedSample;

const MAX_WARNINGS_PER_SAMPLE: usize = 3;

impl Report {
    /// Returns one line, such as "2 matches in contacts.xml".
    pub fn summary(&self) -> String {
        if let Some(error) = &self.outcome.error {
            return printable(error);
        }
        let mut summary = self.describe_count();
        match self.samples().as_slice() {
            [] => {}
            [only] => summary += &format!(" in {}", name(only)),
            [first, second] => summary += &format!(" in {} and {}", name(first), name(second)),
            all => summary += &format!(" in {} samples", all.len()),
        }
        if self.outcome.unchecked > 0 {
            summary += ", guard unchecked";
        }
        summary
    }

    fn describe_count(&self) -> String {
        let count = self.answer_count();
        let noun = match (self.outcome.is_constant, count) {
            (true, 0 | 1) => "result",
            (true, _) => "results",
            (false, 0 | 1) => "match",
            (false, _) => "matches",
        };
        match (count, self.outcome.stop) {
            (0, None) => format!("no {noun}"),
            (0, Some(_)) => format!("no {noun} so far"),
            (_, None) => format!("{count} {noun}"),
            (_, Some(_)) => format!("at least {count} {noun}"),
        }
    }

    /// Returns what the user should know besides the answer, as plain text.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(stop) = self.outcome.stop {
            notes.push(self.describe_stop(stop));
        }
        notes.extend_from_slice(&self.outcome.notes);
        for sample in self.samples() {
            if let Some(cdata) = &sample.loaded.dropped_cdata {
                let message = "CDATA is dropped, as Curry's XML reader drops it";
                notes.push(note_in_sample(sample, cdata.start, message));
            }
            for warning in sample.loaded.warnings.iter().take(MAX_WARNINGS_PER_SAMPLE) {
                notes.push(note_in_sample(sample, warning.range.start, &warning.message));
            }
        }
        notes.iter().map(|note| printable(note)).collect()
    }

    /// Names the limit that stopped the search, and the setting or flag that raises it.
    fn describe_stop(&self, stop: Stop) -> String {
        let setting = match (stop, self.purpose) {
            (Stop::Cancelled, _) => return stop.to_string(),
            (Stop::Time(time), Purpose::Glance) if time == self.limits.time => {
                return format!("{stop} for this hover; the code lens searches longer");
            }
            (Stop::Time(_), Purpose::Command { .. }) => "--timeout",
            (Stop::Matches(_) | Stop::Endless(_), Purpose::Command { .. }) => "--limit",
            (Stop::Time(_), _) => "limits.preview-time",
            (Stop::Matches(_), _) => "limits.preview-matches",
            (Stop::Endless(_), _) => "limits.match-limit",
            (Stop::Steps(_), _) => "limits.evaluation-steps",
            (Stop::Values(_), _) => "limits.run-memory",
            (Stop::Nesting(_), _) => "limits.nesting",
        };
        format!("{stop} (`{setting}`)")
    }
}

fn name(sample: &LoadedSample) -> String {
    printable(sample.loaded.sample.short_name())
}

fn note_in_sample(sample: &LoadedSample, offset: usize, message: &str) -> String {
    let sample = &sample.loaded.sample;
    format!("{}:{}: {message}", sample.short_name(), sample.line_of(offset))
}
