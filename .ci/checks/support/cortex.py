"""Runs exported C as Cortex-M4 code under QEMU."""
import subprocess
from pathlib import Path

FLAGS = "-std=c99 -O2 -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -ffreestanding".split()

# QEMU runs it as a Linux program, whose system call 1 ends it.
START = """
#include "{name}.h"
void *memset(void *to, int value, __SIZE_TYPE__ count)
{{
    for (volatile char *byte = to; count > 0; count--) *byte++ = (char)value;
    return to;
}}
float received[2 * {name}_FRAME_LENGTH], coefficients[2 * {name}_TAPS * {name}_ORDER];
int16_t integers[2 * {name}_FRAME_LENGTH];
int32_t whole[2 * {name}_TAPS * {name}_ORDER];
void _start(void)
{{
    const int result = ({call});
    __asm__ volatile("mov r0, %0; movs r7, #1; svc 0" : : "r"(result) : "r0");
}}
"""


def run(folder: Path, name: str, call: str, *qemu: str) -> None:
    """The call must give 0."""
    (folder / "start.c").write_text(START.format(name=name, call=call))
    subprocess.run(["arm-none-eabi-gcc", *FLAGS, "-nostdlib", "start.c", f"{name}.c", f"{name}_selftest.c", "-lgcc", "-o", "start"], cwd=folder, check=True)
    subprocess.run(["qemu-arm", *qemu, "start"], cwd=folder, check=True)


def instructions(folder: Path, name: str, call: str) -> int:
    def count(expression: str) -> int:
        run(folder, name, expression, "-singlestep", "-d", "exec,nochain", "-D", "trace")
        return (folder / "trace").read_text().count("Trace")

    return count(f"{call}, 0") - count("0")
