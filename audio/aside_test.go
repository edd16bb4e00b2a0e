package audio

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

func TestFileKeepsAChannelAside(t *testing.T) {
	wav := wavOf(formatChunk(1, 3, 48000, 16), data16([]float32{0.5, 0.25, -0.125, 0.25, -0.5, 0.75}))
	for _, c := range []struct {
		channel, aside int
		main, kept     []float32
		refusal        string
	}{
		{0, 1, []float32{0.0625, 0.125}, []float32{0.5, 0.25}, ""},
		{0, 2, []float32{0.1875, 0.5}, []float32{0.25, -0.5}, ""},
		{3, 2, []float32{-0.125, 0.75}, []float32{0.25, -0.5}, ""},
		{1, 3, []float32{0.5, 0.25}, []float32{-0.125, 0.75}, ""},
		{2, 0, []float32{0.25, -0.5}, nil, ""},
		{2, 2, nil, nil, "take: channel 2 carries the main sound"},
		{0, 4, nil, nil, "take: there is no channel 4: choose 1 to 3"},
	} {
		file, err := Decode(bytes.NewReader(wav), "take", c.channel)
		if err != nil {
			t.Fatal(err)
		}
		if err = file.SetAside(c.aside); c.refusal != "" {
			if err == nil || !strings.HasPrefix(err.Error(), c.refusal) {
				t.Errorf("%+v: got %v", c, err)
			}
			continue
		}
		samples := make([]float32, 8)
		if n, err := file.Read(samples); err != nil || !slices.Equal(samples[:n], c.main) || !slices.Equal(file.Aside(), c.kept) {
			t.Errorf("%+v: got %v and %v (%v)", c, samples[:n], file.Aside(), err)
		}
	}
}

func TestMicrophoneKeepsAChannelAside(t *testing.T) {
	fake := useFakeHost(t)
	if _, err := OpenMicrophone(MicrophoneConfig{Device: "Built-in", Aside: 1}); err == nil || !strings.Contains(err.Error(), "two different channels") {
		t.Errorf("the only channel: got %v", err)
	}
	m, err := OpenMicrophone(MicrophoneConfig{Device: "USB", Aside: 2})
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	fake.callback([]float32{0.25, 1, 0.5, -1}, 0, 0, false)
	block, err := m.Next(t.Context())
	if err != nil || !slices.Equal(block.Samples, []float32{0.25, 0.5}) || !slices.Equal(block.Aside, []float32{1, -1}) || block.Clipped {
		t.Errorf("got %+v (%v)", block, err)
	}
}
