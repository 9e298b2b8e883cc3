// Code:      secded-8-4, Hsiao code, which corrects one error and detects two; n = 8, k = 4
// Design:    syndrome, parallel
// Guarantee: Corrects any 1 bit error in a word; accepts only a codeword at most 1 away.
// Made by:   majlogic 0.2.0; to make it again, run in this folder
// Command:   majlogic memory secded-8-4 --form parallel --name ram --depth 3 -o .
// Licence:   This generated file is yours, to use, change and license as you wish.

// A register whose name ends in _q1, _q2 and so on delays a value by that many clocks.
// (a & s) | (b & ~s) is a multiplexer that keeps clear of an iCE40's slow enable pins.
// The core has no delays, so it suits any timescale, or none.
// verilator lint_off TIMESCALEMOD

// A single-port RAM that stores each word encoded, and corrects it as it is read.
//
// Reads and whole-word writes pass one a clock, and a read is answered a fixed number of clocks
// later. A partial write reads the word, merges its bytes into the corrected data, and writes it
// back; a word that cannot be corrected is left as it is, and so stays flagged. Scrubbing takes
// the same path on idle clocks. After a reset, zeros are written to every word in turn.
//
// Ports:
//     req_valid, req_ready: A request is taken when both are high.
//     req_write, req_addr, req_data, req_strobe: The request, with a strobe for each byte.
//     inject: Added to the word that an accepted write stores.
//     rsp_valid, rsp_data, rsp_failed, rsp_errors: One answer for each read, in order.
//     scrub: While high, idle clocks read each word in turn and write back what was corrected.
//     corrected_count, failed_count, error_addr: Saturating counts, and the latest error's word.
module ram_memory (
  input  wire clk,
  input  wire rst,
  input  wire req_valid,
  output wire req_ready,
  input  wire req_write,
  input  wire [1:0] req_addr,
  input  wire [3:0] req_data,
  input  wire req_strobe,
  input  wire [7:0] inject,
  output wire rsp_valid,
  output wire [3:0] rsp_data,
  output wire rsp_failed,
  output wire rsp_errors,
  input  wire scrub,
  output wire [15:0] corrected_count,
  output wire [15:0] failed_count,
  output wire [1:0] error_addr
);
  wire [3:0] decoder_o_payload;
  wire decoder_failed;
  wire decoder_errors;
  wire [7:0] encoder_o_payload;
  wire req_ready_int;
  wire rsp_failed_int;
  wire rsp_errors_int;
  wire [15:0] corrected_count_int;
  wire [15:0] failed_count_int;
  wire [1:0] error_addr_int;
  reg  clearing;
  reg  write_back;
  wire repairing;
  reg  [1:0] pointer;
  wire taken;
  wire whole_write;
  wire [1:0] address;
  wire partial_write;
  wire scrub_read;
  reg  [1:0] address_q1;
  reg  read_q1;
  reg  merge_q1;
  reg  scrub_q1;
  reg  [1:0] address_q2;
  reg  merge_q2;
  reg  scrub_q2;
  wire merging;
  wire scrubbed;
  wire [7:0] merge_held_inject;
  wire [3:0] merge_merged;
  wire [3:0] message;
  wire [7:0] upset;
  wire exists;
  reg  exists_q1;
  wire [7:0] words_read_data;
  wire [1:0] latest;
  wire scrubbed_term;

  assign req_ready_int = ~(rst | clearing | merging | write_back);
  assign rsp_failed_int = decoder_failed | ~exists_q1;
  assign rsp_errors_int = exists_q1 & decoder_errors;
  assign repairing = write_back & scrub_q2;
  assign taken = req_valid & req_ready_int;
  assign whole_write = taken & req_write & req_strobe;
  assign address = write_back ? address_q2 : (req_valid & ~clearing) ? req_addr : pointer;
  assign partial_write = taken & req_write & ~req_strobe;
  assign scrub_read = scrub & req_ready_int & ~req_valid;
  assign merging = merge_q1 | merge_q2;
  assign scrubbed_term = scrub_q1 & ~repairing & ~(whole_write & (req_addr == address_q1));
  assign scrubbed = scrubbed_term;
  assign message = clearing ? 4'h0 : write_back ? merge_merged : req_data;
  assign upset = clearing ? 8'h0 : write_back ? (merge_q2 ? merge_held_inject : 8'h0) : inject;
  assign exists = address < 2'h3;
  assign latest = repairing ? address_q2 : pointer;

  ram_memory_merge u_merge (
    .clk(clk),
    .req_data(req_data),
    .req_strobe(req_strobe),
    .inject(inject),
    .rsp_data(decoder_o_payload),
    .merge_q1(merge_q1),
    .merging(merging),
    .held_inject(merge_held_inject),
    .merged(merge_merged)
  );

  ram_memory_encoder u_encoder (
    .i_payload(message),
    .o_payload(encoder_o_payload)
  );

  ram_memory_decoder u_decoder (
    .i_payload(words_read_data),
    .o_payload(decoder_o_payload),
    .failed(decoder_failed),
    .errors(decoder_errors)
  );

  ram_memory_counts u_counts (
    .clk(clk),
    .rst(rst),
    .rsp_failed(rsp_failed_int),
    .rsp_errors(rsp_errors_int),
    .address_q2(address_q2),
    .checked(read_q1 | merge_q1 | scrubbed),
    .corrected_count(corrected_count_int),
    .failed_count(failed_count_int),
    .error_addr(error_addr_int)
  );

  ram_memory_words_ram u_words (
    .clk(clk),
    .write_en((clearing | write_back | whole_write) & exists),
    .write_addr(address),
    .write_data(encoder_o_payload ^ upset),
    .read_addr(address),
    .read_en(1'b1),
    .read_data(words_read_data)
  );

  always @(posedge clk) begin
    if (rst) begin
      clearing <= 1'b1;
      write_back <= 1'b0;
      pointer <= 2'h0;
      read_q1 <= 1'b0;
      merge_q1 <= 1'b0;
      scrub_q1 <= 1'b0;
      merge_q2 <= 1'b0;
      scrub_q2 <= 1'b0;
    end else begin
      write_back <= (merge_q1 & ~rsp_failed_int) | (scrubbed & rsp_errors_int);
      read_q1 <= taken & ~req_write;
      merge_q1 <= partial_write;
      scrub_q1 <= scrub_read;
      merge_q2 <= merge_q1;
      scrub_q2 <= scrubbed_term;
      if (pointer == 2'h2) clearing <= 1'b0;
      if (clearing | scrub_read | repairing) begin
        if (latest == 2'h2) pointer <= 2'h0;
        else pointer <= latest + 2'h1;
      end
    end
  end

  always @(posedge clk) begin
    address_q1 <= address;
    address_q2 <= address_q1;
    exists_q1 <= exists;
  end

  initial begin
    clearing = 1'b1; write_back = 1'b0; pointer = 2'h0; address_q1 = 2'h0; read_q1 = 1'b0;
    merge_q1 = 1'b0; scrub_q1 = 1'b0; address_q2 = 2'h0; merge_q2 = 1'b0; scrub_q2 = 1'b0;
    exists_q1 = 1'b0;
  end

  assign req_ready = req_ready_int;
  assign rsp_valid = read_q1;
  assign rsp_data = decoder_o_payload;
  assign rsp_failed = rsp_failed_int;
  assign rsp_errors = rsp_errors_int;
  assign corrected_count = corrected_count_int;
  assign failed_count = failed_count_int;
  assign error_addr = error_addr_int;
endmodule

// Holds a partial write, and lays it over the corrected word.
module ram_memory_merge (
  input  wire clk,
  input  wire [3:0] req_data,
  input  wire req_strobe,
  input  wire [7:0] inject,
  input  wire [3:0] rsp_data,
  input  wire merge_q1,
  input  wire merging,
  output reg  [7:0] held_inject,
  output reg  [3:0] merged
);
  reg  [3:0] held_req_data;
  reg  held_req_strobe;

  always @(posedge clk) begin
    if (!merging) begin
      held_req_data <= req_data;
      held_req_strobe <= req_strobe;
      held_inject <= inject;
    end
    if (merge_q1 & held_req_strobe) merged <= held_req_data;
    else merged <= rsp_data;
  end

  initial begin
    held_req_data = 4'h0; held_req_strobe = 1'b0; held_inject = 8'h0; merged = 4'h0;
  end
endmodule

// A word each clock. It has the design's pipeline, up to the levels of its widest XOR.
module ram_memory_encoder (
  input  wire [3:0] i_payload,
  output wire [7:0] o_payload
);
  wire result_0;
  wire result_1;
  wire result_2;
  wire result_3;

  assign o_payload = {i_payload, result_3, result_2, result_1, result_0};
  assign result_0 = ^i_payload[2:0];
  assign result_1 = ^{i_payload[3], i_payload[1:0]};
  assign result_2 = ^{i_payload[3:2], i_payload[0]};
  assign result_3 = ^i_payload[3:1];
endmodule

// Corrects one error in a word: it flips the bit whose column of the checks is the syndrome.
//
// A syndrome that is neither zero nor a column raises `failed`. The parallel form takes a word
// each clock, and its latency is the design's pipeline. The serial form gathers a word for it.
module ram_memory_decoder (
  input  wire [7:0] i_payload,
  output wire [3:0] o_payload,
  output wire failed,
  output wire errors
);
  wire check_0;
  wire check_1;
  wire check_2;
  wire check_3;
  wire corrected_4;
  wire corrected_5;
  wire corrected_6;
  wire corrected_7;
  wire status_1;
  wire status_0;

  assign o_payload = {corrected_7, corrected_6, corrected_5, corrected_4};
  assign failed = status_0;
  assign errors = status_1;
  assign check_0 = ^{i_payload[6:4], i_payload[0]};
  assign check_1 = ^{i_payload[7], i_payload[5:4], i_payload[1]};
  assign check_2 = ^{i_payload[7:6], i_payload[4], i_payload[2]};
  assign check_3 = ^{i_payload[7:5], i_payload[3]};
  assign corrected_4 = i_payload[4] ^ (check_0 & (check_1 & check_2));
  assign corrected_5 = i_payload[5] ^ (check_0 & (check_1 & check_3));
  assign corrected_6 = i_payload[6] ^ (check_0 & (check_2 & check_3));
  assign corrected_7 = i_payload[7] ^ (check_1 & (check_2 & check_3));
  assign status_1 = check_0 ^ (check_1 ^ (check_2 ^ check_3));
  assign status_0 = check_3 ? (check_0 ^ (check_1 ^ check_2)) : check_2 ? (check_0 ^ check_1) :
      (check_0 & check_1);
endmodule

// Counts the errors, a clock late so as not to slow the decoder.
module ram_memory_counts (
  input  wire clk,
  input  wire rst,
  input  wire rsp_failed,
  input  wire rsp_errors,
  input  wire [1:0] address_q2,
  input  wire checked,
  output reg  [15:0] corrected_count,
  output reg  [15:0] failed_count,
  output reg  [1:0] error_addr
);
  reg  corrected_q1;
  reg  failed_q1;

  always @(posedge clk) begin
    if (rst) begin
      corrected_count <= 16'h0;
      failed_count <= 16'h0;
      error_addr <= 2'h0;
      corrected_q1 <= 1'b0;
      failed_q1 <= 1'b0;
    end else begin
      corrected_q1 <= checked & rsp_errors;
      failed_q1 <= checked & rsp_failed;
      if (corrected_q1 & ~(&corrected_count)) corrected_count <= corrected_count + 16'h1;
      if (failed_q1 & ~(&failed_count)) failed_count <= failed_count + 16'h1;
      if (corrected_q1 | failed_q1) error_addr <= address_q2;
    end
  end

  initial begin
    corrected_count = 16'h0; failed_count = 16'h0; error_addr = 2'h0; corrected_q1 = 1'b0;
    failed_q1 = 1'b0;
  end
endmodule

// The stored words. One address serves both ports, and only one at a time.
// A RAM of 4 words of 8 bits. A read takes a clock, and its data stays until the next.
// A read of the word that is being written may give anything.
module ram_memory_words_ram (
  input  wire clk,
  input  wire write_en,
  input  wire [1:0] write_addr,
  input  wire [7:0] write_data,
  input  wire [1:0] read_addr,
  input  wire read_en,
  output reg  [7:0] read_data
);
  (* no_rw_check = 1, ram_style = "block" *) reg [7:0] words [0:3];
  integer at;
  initial for (at = 0; at < 4; at = at + 1) words[at] = 8'h0;

  always @(posedge clk) begin
    if (write_en) words[write_addr] <= write_data;
  end

  `ifndef SYNTHESIS
  initial read_data = 8'h0;
  `endif
  always @(posedge clk) begin
    if (read_en) read_data <= words[read_addr];
  end
endmodule

// verilator lint_on TIMESCALEMOD
