## The XML of a model

import-not-xml = this file is not well-formed XML from here on
    .help = give the .grafcet file as AGRAFE's editor saved it
import-entity = a model may hold no DOCTYPE, and no entity other than XML's own
    .help = remove it, and write the text in place
import-not-agrafe = the root element is `{ $tag }`, so this is no AGRAFE model
    .help = give the .grafcet file, whose root is `grafcet:Grafcet`, rather than its diagram
import-xml-too-large = this model passes a limit: { $elements } elements, { $depth } levels, or { $attributes } attributes on an element
    .help = check that it is a model, and split it if so
import-chart-too-large = the chart of this model would be larger than the limit of { $limit } MiB
    .help = split the model

## Errors of a model

import-lacks = this `{ $tag }` element has no `{ $name }`
    .help = give it one in the editor
import-unknown-class = `{ $class }` is no class of `{ $tag }` that can be imported
    .help = replace it with one that the manual's page on importing lists
import-not-integer = `{ $name }` is `{ $value }`, which is no integer of 32 bits
    .help = integers go from -2147483648 to 2147483647
import-not-a-choice = `{ $name }` cannot be `{ $value }`
    .help = write one of: { $choices }
import-negative-time = `{ $name }` is negative
    .help = give a time of 0 or more
import-dangling = `{ $name }` leads to nothing: `{ $path }`
    .help = a reference is a path such as `//@partialGrafcets.0/@steps.1`, with positions counted from 0
import-wrong-target = `{ $name }` cannot lead to this kind of `{ $tag }`
    .help = link it again in the editor
import-no-step = this model has no step
    .help = draw a chart in it
import-bad-arc = this arc joins two steps, two transitions or two bars
    .help = steps and transitions must alternate, with at most one bar between them
import-bar-between-steps = this bar joins steps to steps, with no transition
    .help = add a transition before or after the bar
import-mixed-bar = this bar neither leads from steps to transitions nor from transitions to steps
    .help = use one bar to open simultaneous sequences, and another to close them
import-loose-transition = transition { $id } has no step on either side
    .help = draw its arcs, or delete it
import-two-owners = steps { $first } and { $second } both claim the same partial grafcet or expansion
    .help = give each a copy of its own
import-loose-expansion = no macro-step has this expansion
    .help = set it as the `expansion` of a macro-step, or delete it
import-operands = `{ $class }` cannot have { $count ->
        [one] one operand
       *[other] { $count } operands
    }
    .help = a negation or an edge has one, `LessThan` and `GreaterThan` have two, and the others two or more
import-wants-integer = this term is a boolean, where an integer is needed
    .help = check the `sort` of its variables
import-wants-boolean = this term is an integer, where a boolean is needed
    .help = compare it with a value, or check the `sort` of its variables
import-writes-step = an action cannot write a step variable
    .help = use a forcing order

## What an import leaves out or interprets. Each is also a comment of the chart, so it stays on one line.

import-remark = import: { $text }
import-unread-attribute = `{ $name }="{ $value }"` of `{ $tag }` is left out
    .help = it is unknown or has no effect here; check that the chart does not need it
import-unread-element = the element `{ $tag }` inside `{ $parent }` is left out
    .help = it is unknown or has no effect here; check that the chart does not need it
import-unread-text = the text inside `{ $tag }` is left out
    .help = check that the chart does not need it
import-renamed = `{ $old }` becomes `{ $new }`, since that name is taken or cannot be written
    .help = rename it in the model to choose for yourself
import-delay-name = the variable `{ $name }` is read as the delay that it spells, and is not declared
    .help = rename it in the model if it is a real variable
import-no-delay-name = `{ $name }` looks like a delay, but stays a variable
    .help = only a boolean that is no output, that no action writes and that names a step is read as a delay
import-unused-time = `{ $name }` is left out, since `timeConditionType` is `{ $kind }`
    .help = if a timer was meant, set the type in the model or write the delay in the chart
import-unused-steps = the forced steps ({ $steps }) are left out, since `forcingOrderType` is `{ $kind }`
    .help = if they were meant, set the type to `explicitSituation` or write them between the braces
import-empty-grafcet = a partial grafcet with no step is left out
    .help = delete it from the model
import-nested-grafcet = a nested partial grafcet stands on its own: forcing or enclosing the outer one does not reach it
    .help = give it an order or an enclosing step of its own if it needs one
import-encloses-nothing = enclosing step { $label } encloses nothing, and becomes a plain step
    .help = give it a partial grafcet if one was meant
import-loose-bar = a bar that lacks arcs on one side or both is left out
    .help = draw its arcs, or delete it
import-loose-link = an action link with no `{ $name }` is left out
    .help = tie it to a step and an action, or delete it
import-loose-action = action { $id } belongs to no step, and is left out
    .help = link it to a step, or delete it
