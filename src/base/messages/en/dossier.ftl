## The timing diagram and the VCD

title-inputs = Inputs
title-steps = Steps
title-outputs = Outputs
title-variables = Variables
timing-transient = A pulse with a dot is a transient step: one scan entered it and left it.
timing-band = A grey band stands for changes too close together to draw. --format vcd keeps them all.
run-ends-unstable = The run stops at { $time } ms, on a scan with no stable situation.
run-ends-early = The run stops here on an error, before the end of the trace.

## The dossier

title-contents = Contents
title-io = Inputs and outputs
title-variables-and-constants = Variables and constants
title-constants = Constants
title-hierarchy = Hierarchy of the grafcets
title-pre = Before the charts: `pre`
title-drawings = Charts
title-post = After the charts: `post`
title-properties = Properties
title-findings = Findings
title-references = Cross-references
title-transitions = Transitions
title-ladder = Ladder
column-name = Name
column-type = Type
column-initial = Initial value
column-value = Value
column-address = Address
column-comment = Comment
column-grafcet = Grafcet
column-rank = Depends on
column-starts-at = Starts at
column-mark = Reference
column-statement = Statement
column-line = Line
column-rule = Rule
column-finding = Finding
column-step = Step
column-transition = Transition
column-receptivity = Receptivity
column-actions = Actions
column-written-by = Written by
column-read-by = Read by
column-activated-by = Activated by
column-deactivated-by = Deactivated by
dossier-of = GRAFCET dossier: { $name }
dossier-size = { $grafcets } { $grafcets ->
        [one] grafcet
       *[other] grafcets
    }, { $steps } { $steps ->
        [one] step
       *[other] steps
    }, { $transitions } { $transitions ->
        [one] transition
       *[other] transitions
    }, { $inputs } { $inputs ->
        [one] input
       *[other] inputs
    }, { $outputs } { $outputs ->
        [one] output
       *[other] outputs
    }.
dossier-evolution-stable = Each scan searches for a stable situation.
dossier-evolution-scan = Each scan runs one round, with no search for stability.
dossier-macro-of = macro-step of
dossier-enclosed-by = enclosed by
dossier-forced-by = forced by
dossier-initial = (initial)
dossier-piece = { $title }: enlarged, column { $column }, row { $row }
dossier-properties-note = These are the author's claims and assumptions. The dossier does not prove them: `gct verify` does that job.
dossier-no-findings = `gct check` reports no error and no warning.
dossier-related = line { $line }: { $text }
dossier-references-note = X1 stands for the actions of step 1, and 1→2 for a transition. Forcing and enclosure also deactivate steps: see the hierarchy.
dossier-ladder-note = The rungs of `gct build --target ladder`, which run in this order on each scan.
dossier-rung = Rung { $number }
