// The control of a queue with four places. Define BUG to let it take a fifth item.
module fifo(input clock, input push, input pop);
  reg [1:0] head = 0, tail = 0;
  reg [2:0] count = 0;
`ifdef BUG
  wire put = push && count <= 4;
`else
  wire put = push && count < 4;
`endif
  wire get = pop && count != 0;

  always @(posedge clock) begin
    tail <= tail + put;
    head <= head + get;
    count <= count + put - get;
  end

  always @* begin
    assert (count <= 4);
    if (count == 0) assert (head == tail);
  end
endmodule
