/* What the `gct` command needs of the interpreter beyond its API. */
#include "gct_format.h"

size_t gct_host_vm_size(void) {
    return sizeof(gct_vm);
}

/* Whether some delay's value has yet to follow its operand. */
uint8_t gct_host_is_timing(const gct_vm *vm) {
    uint16_t i, delays = gct_u16(vm->image + AT_DELAYS);
    for (i = 0; i < delays; i++) {
        if (vm->memories[i] == 1 || vm->memories[i] == 2) {
            return 1;
        }
    }
    return 0;
}
