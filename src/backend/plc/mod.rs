//! The targets for the TSX family and AUTOMGEN, which share one allocator and one plan.

mod allocator;
mod assumed;
mod automgen;
mod control_expert;
mod controller;
mod editor;
mod instruction_list;
pub(crate) mod io_table;
mod listing;
mod pl7;
mod plan;
mod pool;
mod ranges;
pub(crate) mod smbp;
mod timers;

pub(crate) use controller::BUILT_IN;
pub use controller::{Controller, ControllerError};

use super::{BuildOptions, Target};
use crate::base::diagnostic::Findings;
use crate::base::messages::{Message, msg};
use crate::front::chart::Chart;
use crate::ir::scan;
use allocator::Allocator;
use controller::Language;
use plan::Plan;

/// The language of a target that takes a controller, and its default one.
fn family(target: Target) -> Option<(Language, &'static str)> {
    Some(match target {
        Target::Pl7 | Target::Pl7Ladder | Target::Pl7Il => (Language::Pl7, "tsx37"),
        Target::Pl72 => (Language::Pl72, "tsx17"),
        Target::ControlExpertSt | Target::ControlExpertLd => (Language::ControlExpert, "m340"),
        Target::M221 => (Language::M221, "m221"),
        Target::Automgen => (Language::Automgen, "automgen"),
        _ => return None,
    })
}

/// The controller to build for, if the target takes one. Fails if the options do not suit the target.
pub(crate) fn controller_for(target: Target, options: &BuildOptions) -> Result<Option<Controller>, Message> {
    if options.template.is_some() && target != Target::M221 {
        return Err(msg!("template-needs-m221"));
    }
    let Some((language, default)) = family(target) else {
        return if options.controller.is_some() || !options.starts.is_empty() {
            Err(msg!("target-takes-no-plc"))
        } else {
            Ok(None)
        };
    };
    let controller = options.controller.clone().or_else(|| Controller::named(default));
    match &controller {
        Some(Controller(description)) if description.language != language => {
            Err(msg!("wrong-plc", plc = &description.name, example = default))
        }
        Some(_) if language == Language::ControlExpert && !options.starts.is_empty() => Err(msg!("start-unused")),
        Some(Controller(description)) => Allocator::new(description, &options.starts).map(drop).map(|()| controller),
        None => Ok(None),
    }
}

pub(super) fn write(
    chart: &Chart,
    target: Target,
    Controller(description): &Controller,
    options: &BuildOptions,
    findings: &mut Findings,
) -> Result<String, Message> {
    let fitted = options.template.as_ref().map(|template| smbp::fitted_to(template, description, &options.starts));
    let description = fitted.as_ref().unwrap_or(description);
    let has_timer_blocks = matches!(target, Target::Pl7Ladder | Target::Pl72);
    let scan = if has_timer_blocks { scan::lower_running_each_timer_once(chart) } else { scan::lower(chart) };
    let mut plan = Plan::new(chart, scan, description, Allocator::new(description, &options.starts)?, findings);
    if let Some(clock) = description
        .clock
        .as_ref()
        .filter(|_| !has_timer_blocks && !matches!(target, Target::ControlExpertSt | Target::Automgen))
    {
        plan.count_down(clock, findings);
    }
    if let Some(template) = &options.template {
        let project = instruction_list::fill_project(&mut plan, options, template, findings);
        plan.allocator.report_shortages(findings);
        return Ok(project);
    }
    let text = match target {
        Target::Pl7Ladder | Target::Pl72 => listing::write(&mut plan, options, findings),
        Target::M221 | Target::Pl7Il => instruction_list::write(&mut plan, options),
        Target::ControlExpertSt => control_expert::write_st(&plan, options),
        Target::ControlExpertLd => control_expert::write_ladder(&mut plan, options, findings),
        Target::Automgen => automgen::write(&mut plan, options, findings),
        _ => pl7::write(&mut plan, findings),
    };
    plan.allocator.report_shortages(findings);
    Ok(text.replace('\n', "\r\n"))
}
