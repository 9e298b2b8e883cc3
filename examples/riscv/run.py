"""A RISC-V core boots from a protected RAM, in simulation, while bits are flipped in it.

pip install pythondata-cpu-vexriscv
apt install binutils-riscv64-unknown-elf cpp iverilog
python examples/riscv/run.py
"""

import subprocess
import tempfile
from pathlib import Path

import pythondata_cpu_vexriscv

import majlogic

HERE = Path(__file__).resolve().parent
CPU = Path(pythondata_cpu_vexriscv.data_location, "VexRiscv_Min.v")
TOOLS = "riscv64-unknown-elf-"


def main(folder: Path) -> None:
    def run(*command: str | Path) -> None:
        subprocess.run(command, cwd=folder, check=True)

    design = majlogic.design("secded-39-32", name="ram")
    choices = {"depth": 160, "bus": "wishbone", "read_port": True}

    # The firmware needs the bundle's header, and then the bundle needs the firmware.
    majlogic.generate(design, folder / "ram", **choices)
    run("cpp", "-P", "-Iram", "-x", "assembler-with-cpp", HERE / "firmware.S", "firmware.s")
    run(f"{TOOLS}as", "-march=rv32i_zicsr", "-mabi=ilp32", "-o", "firmware.o", "firmware.s")
    run(f"{TOOLS}ld", "-melf32lriscv", "-Ttext=0", "-estart", "-o", "firmware.elf", "firmware.o")
    majlogic.generate(design, folder / "ram", init=folder / "firmware.elf", **choices)

    run("iverilog", "-o", "soc", HERE / "soc.v", "ram/ram_memory.v", CPU)
    run("vvp", "-n", "soc")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
