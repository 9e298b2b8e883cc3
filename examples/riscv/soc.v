// A VexRiscv core whose only memory is the protected RAM, in which bits flip as it runs.

module soc;
    localparam WORDS = 160, STORED_BITS = 39;

    reg clk = 0, rst = 1;
    always #5 clk = !clk;
    initial #42 rst = 0;

    wire i_cyc, i_stb, i_ack, i_err, d_cyc, d_stb, d_we, irq;
    wire ram_ack, ram_err, csr_ack, csr_err;
    wire [29:0] i_adr, d_adr;
    wire [31:0] i_data, d_data, ram_data, csr_data;
    wire [3:0] d_sel;

    // The RAM lies at 0, its registers at 0x40000000, and the console at 0x80000000.
    wire to_ram = d_adr[29:28] == 0, to_csr = d_adr[29:28] == 1;
    wire to_console = d_cyc && d_stb && d_adr[29];

    // This build of VexRiscv ignores ERR and waits for ACK, so an error must end a cycle that way.
    VexRiscv cpu (
        .clk(clk), .reset(rst), .externalResetVector(32'h0),
        .timerInterrupt(1'b0), .softwareInterrupt(1'b0), .externalInterruptArray({31'b0, irq}),
        .iBusWishbone_CYC(i_cyc), .iBusWishbone_STB(i_stb), .iBusWishbone_ADR(i_adr),
        .iBusWishbone_DAT_MISO(i_data), .iBusWishbone_ACK(i_ack || i_err), .iBusWishbone_ERR(i_err),
        .dBusWishbone_CYC(d_cyc), .dBusWishbone_STB(d_stb), .dBusWishbone_ADR(d_adr),
        .dBusWishbone_WE(d_we), .dBusWishbone_SEL(d_sel), .dBusWishbone_DAT_MOSI(d_data),
        .dBusWishbone_DAT_MISO(to_csr ? csr_data : ram_data),
        .dBusWishbone_ACK(ram_ack || ram_err || csr_ack || csr_err || to_console),
        .dBusWishbone_ERR(ram_err || csr_err));

    ram_memory ram (
        .clk(clk), .rst(rst), .irq(irq), .scrub(1'b1), .inject({STORED_BITS{1'b0}}),
        .fetch_wb_cyc(i_cyc), .fetch_wb_stb(i_stb), .fetch_wb_adr(i_adr[7:0]),
        .fetch_wb_dat_r(i_data), .fetch_wb_ack(i_ack), .fetch_wb_err(i_err),
        .wb_cyc(d_cyc), .wb_stb(d_stb && to_ram), .wb_adr(d_adr[7:0]),
        .wb_we(d_we), .wb_sel(d_sel), .wb_dat_w(d_data),
        .wb_dat_r(ram_data), .wb_ack(ram_ack), .wb_err(ram_err),
        .csr_wb_cyc(d_cyc), .csr_wb_stb(d_stb && to_csr), .csr_wb_adr(d_adr[3:0]),
        .csr_wb_we(d_we), .csr_wb_sel(d_sel), .csr_wb_dat_w(d_data),
        .csr_wb_dat_r(csr_data), .csr_wb_ack(csr_ack), .csr_wb_err(csr_err));

    // Until the sieve is done, one stored bit flips every 20 clocks, in the code or in the data.
    // A word is spared while its last flip is unrepaired, since two would be a failure.
    reg [STORED_BITS-1:0] stored, damaged [0:WORDS-1];
    reg flipping = 1;
    integer seed = 1, flips = 0, word;
    always begin
        repeat (20) @(negedge clk);
        word = $unsigned($random(seed)) % WORDS;
        stored = ram.u_array.u_words.words[word];
        if (flipping && stored !== damaged[word]) begin
            damaged[word] = stored ^ 39'b1 << $unsigned($random(seed)) % STORED_BITS;
            ram.u_array.u_words.words[word] = damaged[word];
            flips = flips + 1;
        end
    end

    always @(posedge clk) if (to_console) begin
        flipping = 0;
        case (d_adr[1:0])
            0: $display("primes below 200: %0d", d_data);
            1: $display("bits flipped: %0d, accesses corrected: %0d", flips, d_data);
            2: $display("interrupt: the word at 0x%0h failed", d_data);
            3: $display("after healing it holds 0x%h", d_data);
        endcase
        if (d_adr[1:0] == 3) $finish;
    end

    initial begin
        repeat (100000) @(posedge clk);
        $display("the firmware did not finish");
        $finish;
    end
endmodule
