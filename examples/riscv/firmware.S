// Firmware that runs from the protected RAM, with its table in the same RAM.
//
// It counts the primes below 200 with a sieve. Then it stores a word with two flipped bits, loads
// it, and lets the interrupt handler heal it. Each store to CONSOLE prints a number.

#include "ram_registers.h"

#define REGISTERS 0x40000000
#define CONSOLE 0x80000000
#define LIMIT 200

// VexRiscv's own register that enables each external interrupt.
#define IRQ_MASK 0xbc0

        .global start
start:  li      s0, REGISTERS
        li      s1, CONSOLE
        la      t0, handler
        csrw    mtvec, t0
        li      t0, 1
        csrw    IRQ_MASK, t0
        li      t0, 1 << 11                     // external interrupts
        csrw    mie, t0
        csrsi   mstatus, 1 << 3
        li      t0, RAM_STATUS_FAILED
        sw      t0, RAM_IRQ_ENABLE_OFFSET(s0)
        li      t0, 16
        sw      t0, RAM_SCRUB_PERIOD_OFFSET(s0)

        // The table has a byte for each number, so each mark is a partial write.
        la      s2, table
        li      s3, LIMIT
        li      a0, 0                           // the primes so far
        li      a1, 2                           // the candidate
test:   add     t0, s2, a1
        lbu     t0, 0(t0)
        bnez    t0, next
        addi    a0, a0, 1
        mv      t1, a1
mark:   add     t1, t1, a1
        bge     t1, s3, next
        add     t0, s2, t1
        sb      a1, 0(t0)
        j       mark
next:   addi    a1, a1, 1
        blt     a1, s3, test
        sw      a0, 0(s1)
        lw      t0, RAM_CORRECTED_COUNT_OFFSET(s0)
        sw      t0, 4(s1)

        // The self-test: store the victim with two bits flipped, and load it.
        li      s4, 0                           // the handler sets this
        la      s2, victim
        srli    t0, s2, 2
        li      t1, 0b11
        sw      t1, RAM_INJECT_OFFSET(s0)
        sw      t0, RAM_REWRITE_OFFSET(s0)
        lw      t0, 0(s2)
wait:   beqz    s4, wait
        lw      t0, 0(s2)
        sw      t0, 12(s1)
done:   j       done

        // A real handler would reload the word from flash, or restart the task that owns it.
handler:
        lw      t5, RAM_FAILURE_ADDR_OFFSET(s0)
        slli    t6, t5, 2
        sw      t6, 8(s1)
        li      t6, 0x600df00d
        sw      t6, RAM_REWRITE_DATA_OFFSET(s0)
        sw      t5, RAM_REWRITE_OFFSET(s0)
        li      t6, RAM_STATUS_FAILED
        sw      t6, RAM_STATUS_OFFSET(s0)
        li      s4, 1
        mret

        .org    0x180
victim: .word   0
table:  .zero   LIMIT
