## Errors of the plant, of `timing`, of `eventually` and of `worth`

device-outside-plant = a device belongs to the plant
    .help = put a line `plant` above the devices
duplicate-device = there are two devices called `{ $name }`
    .help = give each a name of its own
duplicate-timing = the timing is given twice
    .help = keep one `timing` line
too-many-devices = this plant has more devices than the limit of { $limit }
    .help = model the rest with equations, or leave their sensors free
too-many-sensors = this device has more sensors than the limit of { $limit }
    .help = count its position in an integer, with equations
device-needs-two-places = this device has one place, so it cannot move
    .help = list a sensor for each end; an end that has none is written `_`, as in `_, { $name }`
device-same-orders = the same order drives this device forward and back, so it never moves
    .help = give the forward order, then the back one; a cylinder with a spring has the first alone
sensor-is-integer = `{ $name }` is an integer, and a sensor of a device is a boolean
    .help = write an integer input with an equation, as in `{ $name } := { $name } + 1 if ↑pulse`
sensor-is-no-input = `{ $name }` is no input, so it cannot be a sensor
    .help = the sensors come before `by`, and the orders after it, as in `cylinder A: a0, a1 by OUT, IN`
input-has-two-writers = `{ $name }` already has a place in the plant, and an input has one writer
    .help = keep it in one device, once, or in the equations; a place with no sensor is written `_`
travel-reversed = no travel takes at least `{ $least }` and at most `{ $most }`
    .help = write the shorter time first: `in { $most }..{ $least }`
travel-takes-no-time = a travel of no time would let the machine move for ever in one instant
    .help = give it 1 ms at least, or leave out `in` for any time
start-is-no-sensor = `{ $name }` does not name one place of `{ $device }`
    .help = after `from`, write one of the sensors of this line
bad-plant-line = the plant holds devices and equations
    .help = a device looks like `cylinder A: a0, a1 by OUT, IN in 1s`, and an equation like `hot := 20s/HEAT`
plant-writes-chart = `{ $name }` belongs to the chart, so the plant cannot write it
    .help = the plant writes inputs, and `var`s of its own
plant-reads-step = the plant cannot read `{ $name }`: a machine does not see the steps
    .help = read the output that the step drives, so that the plant fits any chart
plant-reads-variable = the plant cannot read `{ $name }`, which is a variable of the chart
    .help = read an output or an input; a `var` is the plant's own only if an equation of the plant writes it
chart-uses-plant = `{ $name }` is a variable of the plant, which a controller cannot see
    .help = if a sensor gives it, declare it as an `input`
edge-in-order = the order of a device is a level, and holds no edge and no delay
    .help = compute it in an equation of the plant, into a `var`, and give that as the order
response-needs-eventually = only `eventually` takes `when` and `within`
    .help = "if c then d, at once" is written `always /c + d`
bad-worth = a weight is a whole number from 0 to { $limit }
    .help = for example, `worth 2`
worth-of-assumption = an assumption is not marked, so it has no weight
    .help = put `worth` on a test or on a property that solutions must have
hint-plant-action = for a plant, put its part before the first step, or declare the file's inputs and outputs

## Tests

waited-in-vain = at { $time } ms, after a wait of { $wait }, this is still false
property-overdue = at { $time } ms an `eventually` line runs out of time: it has waited since { $since } ms
test-devices-off = these devices do not move in this test, since it sets one of their sensors: { $names }

## Warnings

dead-by-plant = this transition never clears: the plant, or an `assume` line, rules out its receptivity
    .help = a device is on one sensor at most, and a tank covers its sensors in order: correct the receptivity, or the device
only-in-plant = the plant reads `{ $name }`, which the chart does not drive: it is taken for an input
    .help = check its spelling against the actions of the chart

## sim --show

show-unknown-name = `--show` names `{ $name }`, which the chart does not have
    .help = give inputs, outputs, variables, `X10` for a step, or `steps`, with commas between them
show-near-name = `--show` names `{ $name }`, which the chart does not have
    .help = did you mean `{ $near }`?

## The debugger and the dossier

page-plant = Plant
page-plant-variables = Variables of the plant
page-take-over = Take over
page-give-back = Give back
title-plant = Plant
title-devices = Devices
title-equations = Equations
column-sensors = Sensors
column-forward = Forward order
column-back = Back order
column-travel = Travel time
device-axis = axis
device-cylinder = cylinder
device-wheel = wheel
device-tank = tank
device-spring = spring
device-any-time = any
device-empty = empty
dossier-plant-note = The model of the machine, which simulations, tests and proofs use. None of it runs on the controller.
dossier-timing-prompt = `timing prompt`: proofs take it that the controller is never late.
dossier-timing-any = `timing any`: proofs let any time pass between two scans.
