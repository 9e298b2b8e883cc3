// Runs a module `board` without end. Its serial line is standard input and output, and each change
// of its LEDs is a line on standard error.
//
// Arguments: clocks to a bit; then which byte to lose on the way in, and on the way out (0: none).

#include <poll.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "Vboard.h"

int main(int, char** argv) {
    const long divisor = atol(argv[1]);
    long until_lost_in = atol(argv[2]), until_lost_out = atol(argv[3]);
    const pid_t parent = getppid();
    Vboard board;
    board.rx = 1;

    unsigned to_board = 0, from_board = 0;
    long since_start_bit = -1;
    int leds = -1;
    for (long clock = 0;; clock++) {
        if (clock % divisor == 0) {
            pollfd line = {0, POLLIN, 0};
            // The wait lets the power-on reset end.
            if (!to_board && clock > 1000 && poll(&line, 1, 0) > 0) {
                unsigned char byte;
                if (read(0, &byte, 1) != 1) return 0;
                if (--until_lost_in) to_board = 1 << 9 | byte << 1;
            }
            board.rx = to_board ? to_board & 1 : 1;
            to_board >>= 1;
        }
        if (clock % 65536 == 0 && getppid() != parent) return 0;

        board.clk = 0;
        board.eval();
        board.clk = 1;
        board.eval();

        if (since_start_bit >= 0 || (!board.tx && clock > 1000)) since_start_bit++;
        if (since_start_bit >= 0 && since_start_bit % divisor == divisor / 2) {
            from_board = from_board >> 1 | board.tx << 9;
            if (since_start_bit / divisor == 9) {
                const unsigned char byte = from_board >> 1;
                if (board.tx && --until_lost_out && write(1, &byte, 1) != 1) return 0;
                since_start_bit = -1;
            }
        }
        if (const int now = board.passed << 1 | board.failed; now != leds) {
            const char* names[] = {"dark", "fail", "pass", "both"};
            fprintf(stderr, "%s\n", names[leds = now]);
        }
    }
}
