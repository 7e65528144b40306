"""Fine-tunes Tesseract's English network on the lines that samples.ts draws. It needs PyTorch, and one core.

MINUTES is processor time. With EARLIER_OUTPUT it goes on from that model.

Usage: node scripts/latin-model/samples.ts FOLDER | python scripts/latin-model/train.py MINUTES OUTPUT [EARLIER_OUTPUT]
"""
import json
import math
import sys
import time

import numpy as np
import torch
from torch import nn
from torch.nn import functional as F

HEIGHT, PIXELS_PER_STEP, PEAK_RATE = 36, 3, 7e-4
# Tesseract stores the candidate and then the input, forget and output gates; PyTorch has the candidate third.
TO_TORCH, FROM_TORCH = [1, 2, 0, 3], [2, 0, 1, 3]
# A new symbol starts as a weaker copy of the one that the English model reads in its place.
LOOKALIKES = dict(zip("`ßøØæÆœŒłŁı¿¡±×÷µ½¼¾²³≤≥≠≈→←•·–−₹„αβγδλπσΔΩ^", "‘BoOaAoOlLi?i+x+p%%%??<>==><«-—-%,aByoAnoAQ*"))


def receive():
    header = json.loads(sys.stdin.buffer.readline())
    return header, sys.stdin.buffer.read(header["bytes"])


def lstm_from(gates):
    units = len(gates[0])
    stacked = torch.cat([gates[index] for index in TO_TORCH])
    layer = nn.LSTM(stacked.shape[1] - 1 - units, units)
    layer.weight_ih_l0.data = stacked[:, : -1 - units].clone()
    layer.weight_hh_l0.data = stacked[:, -1 - units : -1].clone()
    layer.bias_ih_l0.data = stacked[:, -1].clone()
    layer.bias_hh_l0.requires_grad_(False).zero_()
    return layer


class Network(nn.Module):
    def __init__(self, matrices, symbols):
        super().__init__()
        self.filters, *gates, known = matrices
        self.lstms = nn.ModuleList(lstm_from(gates[at : at + 4]) for at in range(0, len(gates), 4))
        added = [known[symbols.index(LOOKALIKES[s])] * 0.8 if s in LOOKALIKES else known.mean(0) for s in symbols[len(known) :]]
        self.output = nn.Parameter(torch.stack([*known, *added]))

    def forward(self, pixels):
        """From lines x columns x rows, with a border of one pixel, to steps x lines x symbols."""
        column, first, backward, last = self.lstms
        summaries = []
        # A line at a time stays in the processor's cache.
        for line in pixels:
            features = line.unfold(0, 3, 1).unfold(1, 3, 1).flatten(2) @ self.filters[:, :9].T
            features = features.unflatten(0, (-1, PIXELS_PER_STEP)).amax(1).unflatten(1, (-1, PIXELS_PER_STEP)).amax(2)
            summaries.append(column((features + self.filters[:, 9]).tanh().transpose(0, 1))[0][-1])
        states = backward(first(torch.stack(summaries, 1))[0].flip(0))[0].flip(0)
        with torch.autocast("cpu", torch.bfloat16):
            states = last(states)[0]
        return F.linear(states.float(), self.output[:, :-1], self.output[:, -1])

    def matrices(self):
        yield self.filters
        for layer in self.lstms:
            gates = torch.cat([layer.weight_ih_l0, layer.weight_hh_l0, layer.bias_ih_l0[:, None]], 1).chunk(4)
            yield from (gates[index] for index in FROM_TORCH)
        yield self.output


def save(network, symbols, path):
    """A line of JSON, then for each matrix a 32-bit scale for every row and a signed byte for every weight."""
    matrices = [matrix.detach().numpy() for matrix in network.matrices()]
    with open(path, "wb") as file:
        file.write(json.dumps({"symbols": symbols, "shapes": [m.shape for m in matrices]}).encode() + b"\n")
        for matrix in matrices:
            scales = np.abs(matrix).max(1) / 127
            file.write(scales.astype("<f4").tobytes() + np.round(matrix / scales[:, None]).astype(np.int8).tobytes())


def load(path):
    with open(path, "rb") as file:
        matrices = []
        for rows, columns in json.loads(file.readline())["shapes"]:
            scales = np.frombuffer(file.read(rows * 4), "<f4")[:, None]
            matrices.append(torch.from_numpy(scales * np.frombuffer(file.read(rows * columns), np.int8).reshape(rows, columns)))
        return matrices


def next_batch(codes):
    header, body = receive()
    steps = [math.ceil(width / PIXELS_PER_STEP) for width in header["widths"]]
    pixels = np.ones((len(steps), max(steps) * PIXELS_PER_STEP + 2, HEIGHT + 2), np.float32)
    columns, start = np.frombuffer(body, np.uint8).reshape(-1, HEIGHT + 2), 0
    for line, width in enumerate(header["widths"]):
        pixels[line, : width + 2] = columns[start : start + width + 2] / 127.5 - 1
        start += width + 2
    targets = torch.tensor([codes[symbol] for label in header["labels"] for symbol in label])
    return torch.from_numpy(pixels), targets, steps, [len(label) for label in header["labels"]]


def main(minutes, path, earlier=None):
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    header, body = receive()
    symbols, shapes = header["symbols"], header["shapes"]
    values = torch.frombuffer(bytearray(body), dtype=torch.float32).split([rows * columns for rows, columns in shapes])
    network = Network([part.reshape(shape) for part, shape in zip(values, shapes)], symbols)
    if earlier:
        network = Network(load(earlier), symbols)
    codes = {symbol: code for code, symbol in enumerate(symbols)}
    # The output layer has whole symbols to learn, and so takes larger steps.
    groups = [{"params": [p for p in network.lstms.parameters() if p.requires_grad], "gain": 1}, {"params": [network.output], "gain": 4}]
    optimiser = torch.optim.Adam(groups, betas=(0.9, 0.99), fused=True)
    started, step, losses, characters = time.process_time(), 0, [], 0
    while (progress := (time.process_time() - started) / 60 / minutes) < 1:
        step += 1
        for group in optimiser.param_groups:
            group["lr"] = group["gain"] * PEAK_RATE * min(step / 30, 1, (1 - progress) * 1.25)
        pixels, targets, steps, lengths = next_batch(codes)
        chances = network(pixels).log_softmax(2)
        loss = F.ctc_loss(chances, targets, steps, lengths, codes[""], "sum", zero_infinity=True) / len(targets)
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 0.5)
        optimiser.step()
        losses.append(loss.item())
        characters += len(targets)
        if step % 100 == 0:
            print(f"{progress:.0%}: step {step}, {characters} characters, loss {np.mean(losses[-100:]):.4f}", flush=True)
            save(network, symbols, path)
    save(network, symbols, path)


if __name__ == "__main__":
    main(float(sys.argv[1]), *sys.argv[2:])
