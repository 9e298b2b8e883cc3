// Streams one frame through the decoder `dut`: a beat for each byte of standard input, with tlast on
// the last, and a byte to standard output for each bit. The sink stalls on the share of clocks, in
// 256ths, that the argument gives. Standard error gets the clocks from the first bit to the last,
// `failed` and `errors`.

#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "Vdut.h"

int main(int, char **argv)
{
    Vdut dut;
    const uint32_t stalls = std::atoi(argv[1]);
    uint32_t dice = 1;
    uint64_t clocks = 0;
    int beat = getchar(), next = getchar();

    for (dut.rst = 1;; dut.rst = 0) {
        dice = dice * 1664525 + 1013904223;
        dut.s_axis_tvalid = beat != EOF && !dut.rst;
        dut.s_axis_tdata = beat == EOF ? 0 : beat;
        dut.s_axis_tlast = next == EOF;
        dut.m_axis_tready = dice >> 24 >= stalls;
        dut.clk = 0;
        dut.eval();
        clocks += clocks || dut.m_axis_tvalid;
        if (dut.s_axis_tvalid && dut.s_axis_tready)
            beat = next, next = getchar();
        if (!dut.rst && dut.m_axis_tvalid && dut.m_axis_tready) {
            putchar(dut.m_axis_tdata);
            if (dut.m_axis_tlast)
                return fprintf(stderr, "%llu %d %d\n", (unsigned long long)clocks, dut.failed, dut.errors) < 0;
        }
        dut.clk = 1;
        dut.eval();
    }
}
