## non-exclusive-choice

non-exclusive-choice = step { $label } takes both branches at once when { $values }
    .help = make the receptivities exclusive, or say with `assume` that they are never true together
non-exclusive-if = the branches of step { $label } are not exclusive: both would be taken if the chart ever came to { $values }
    .help = make the receptivities exclusive, so that the choice does not rest on what the chart computes
non-exclusive-always = step { $label } always takes both branches at once
    .help = give each branch its own receptivity; to start both, write one transition, as in `1 -> 2, 3 when 1`
other-branch = the other branch
hint-priority = give the other branch priority with `when { $priority }`
hint-priority-or-assume = give the other branch priority with `when { $priority }`; or, if the machine never gives both, add `assume /({ $both })`

## dead-transition

dead-join = this transition never clears: steps { $one } and { $other } are never active together
    .help = close the branches of a choice with one transition each, or open these branches together
dead-receptivity = this transition never clears: its receptivity is never true
    .help = look for two terms that contradict each other, or for a `.` that should be a `+`
dead-by-assumption = this transition never clears: the `assume` lines rule out its receptivity
    .help = correct the receptivity, or the assumption
dead-constant = this transition never clears: `{ $name }` is always { $value }, since nothing gives it another value
    .help = add the action that changes `{ $name }`, or declare it as an input if it is a sensor
dead-values = this transition never clears: `{ $name }` only ever holds { $values }
    .help = correct the comparison, or the values that the actions store
dead-by-equations = this transition never clears: what `pre` computes never makes its receptivity true
    .help = correct the receptivity, or the equations
dead-while-forced = this transition never clears: it waits for step { $label }, which forces { $name } and so keeps it from moving
    .help = wait for a step that comes after step { $label }
dead-step-variable = this transition never clears: it reads `X{ $other }`, but step { $other } is never active together with step { $own }
    .help = check the step's number: a delay usually watches the step just before it, `X{ $own }`
dead-after-store = this transition never clears: its receptivity is false after `{ $action }`, and nothing changes that while step { $label } is active
    .help = correct the receptivity, or the value that is stored
dead-situation = this transition never clears: its receptivity is false in every situation that enables it
    .help = check the steps that it reads

## unreachable-step and dead-end

unreachable-step = step { $label } is never active: nothing that can be reached leads to it
    .help = add a transition to step { $label }, or remove the step
unreachable-grafcet = step { $label } is never active: nothing starts grafcet { $name }
    .help = make one of its steps `initial`, or start it with a forcing order
dead-end = step { $label } has no way out: once it is active, it stays so for ever
    .help = add a transition out of step { $label }; if the chart is meant to stop here, write `# allow: dead-end` on this line

## unbalanced-parallel

closed-as-choice = the branches { $steps } start together but end as a choice: step { $label } starts while one of them is still running, and then starts again
    .help = end them with a single transition, as in `{ $last } -> { $label } when …`
jump-out-of-branch = this transition jumps out of one of the simultaneous branches { $steps }, and leaves the others active
    .help = leave all the branches with a single transition, or end them with a forcing order
other-branch-ends = the other branch ends here
branches-open = the branches start here

## unstable-loop and transient-action

unstable-loop = the loop { $steps } turns for ever as soon as `{ $receptivity }` is true: the scan finds no stable situation
    .help = make one transition wait: for an edge such as `↑a`, for the opposite condition, or for a delay
unstable-loop-always = the loop { $steps } turns for ever as soon as it is entered: the scan finds no stable situation
    .help = make one transition wait for an input or a delay
clears-at-once = then this one clears at once
transient-action = `{ $name }` is never switched on here: step { $label } is always left in the scan that enters it
    .help = make the way out wait for something that is still false on entry, or use a stored action
way-in = when this transition clears
way-out = this one clears in the next round

## Actions and orders

mixed-assignment = `{ $name }` has both stored and continuous actions: the continuous ones overwrite what is stored, at the end of every scan
    .help = drive `{ $name }` with one kind of action only
continuous-here = a continuous action
never-reset = `{ $name }` is set here and nothing clears it: it stays on for ever
    .help = store 0 in `{ $name }` in a later step, or use a continuous action
write-conflict = `{ $first }` and `{ $second }` can run in the same round: the value of `{ $name }` then depends on their order
    .help = keep one of them, or make sure that they run at different moments
runs-first = this one runs first
forcing-conflict = `{ $first }` and `{ $second }` can be in force together: { $name } cannot obey both
    .help = give { $name } its orders from steps that are never active together, or make them ask the same
other-order = the other order
output-in-receptivity = this receptivity reads `{ $name }`, which a continuous action writes only at the end of the scan: it sees the value one scan late
    .help = read the step instead: `{ $activity }`
hint-step-and-condition = read the step instead, `{ $activity }`, together with the action's condition

## unused-variable

unused-input = nothing reads the input `{ $name }`: it has no effect on the machine
    .help = use it in a receptivity, or remove its declaration
unused-output = no action drives the output `{ $name }`: it never changes
    .help = add its action to a step, or remove its declaration
unused-name = `{ $name }` is declared but never used
    .help = use it, or remove its declaration
only-observed = only tests and properties name `{ $name }`: it is taken for an input that has no effect on the chart
    .help = check its spelling against the names that the chart uses

## Profiles

bac-enclosure = step { $label } encloses { $name }, and the exam conventions have no enclosure
    .help = start and stop { $name } with forcing orders, or call it as a task with step variables
bac-clearing-action = the exam conventions have no action on clearing
    .help = move it to the next step, as a stored action on entry
bac-no-address = `{ $name }` has no address for the table of inputs and outputs
    .help = declare it on a line of its own, as in `{ $line } "What it is"`
bac-no-comment = `{ $name }` has no comment for the table of inputs and outputs
    .help = say what it is after its address, as in `{ $line } "What it is"`
bac-no-address-nor-comment = `{ $name }` has neither an address nor a comment for the table of inputs and outputs
    .help = declare it on a line of its own, as in `{ $line } "What it is"`
bac-safety-output = `{ $name }` is on { $address }, which is kept for the controller's safety output
    .help = number the outputs from 1
tsx-steps = the chart has { $count } steps, and a TSX 27/47 holds { $limit }
    .help = merge steps, or replace repeated sequences with a counter
tsx-initial-steps = the chart has { $count } initial steps, and a TSX 27/47 allows { $limit }
    .help = start several sequences from one initial step
tsx-transitions = the chart has { $count } transitions, and a TSX 27/47 holds { $limit }
    .help = merge the transitions that link the same steps, with `+`
tsx-above-step = { $count } transitions lead to step { $label }, and a TSX 27/47 allows { $limit }
    .help = gather some of them in a step with no action
tsx-below-step = { $count } transitions leave step { $label }, and a TSX 27/47 allows { $limit }
    .help = make the choice in two stages, with a step in between
tsx-above-transition = this transition joins { $count } steps, and a TSX 27/47 allows { $limit }
    .help = join the branches in two stages, with a waiting step in between
tsx-below-transition = this transition activates { $count } steps, and a TSX 27/47 allows { $limit }
    .help = open the branches in two stages, with a step in between
