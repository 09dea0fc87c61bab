//! Menu items for which the new board has no start line.

use logoc_diagnostics::text::count;

use crate::codes;
use crate::job::{ARDUINO_ADVICE, Job, Report, not_ported};
use crate::tree::{Program, Removal};

pub(super) fn drop_surplus(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    let most = job.to.memory.start_lines;
    let surplus = program.start_lines.split_off(most.min(program.start_lines.len()));
    let help = format!(
        "Delete this item, or give it the number of one that you can do without, and port again. \
         {ARDUINO_ADVICE}"
    );
    for line in surplus {
        let Some(span) = line.span() else { continue };
        let (title, lines) = (&job.to.title, count(most, "start line"));
        let message = format!("there is no place for menu {}: the {title} has {lines}", line.name);
        program.removals.push(Removal { span, remark: not_ported(&message), keeps_text: true });
        report.add(codes::CANNOT_PORT, Some(span), message, &help);
    }
}

#[cfg(test)]
mod tests {
    use crate::codes;
    use crate::testing::for_blue_dot;

    #[test]
    fn a_third_menu_item_is_refused_and_claims_no_port() {
        let new = for_blue_dot("menu 1 [irsend sensor 2]\nmenu 3 [irsend (sensor 0) + sensor 1]\n");
        assert_eq!(new.messages(codes::CANNOT_PORT).len(), 1);
        assert!(
            new.text.contains("send sensora") && new.text.contains("; menu 3 ["),
            "{}",
            new.text
        );
    }
}
