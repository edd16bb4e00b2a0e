package model

// Hierarchy is the four layers, streaming. It is not safe for concurrent use.
type Hierarchy struct {
	config Config
	now    Tick
}

// New builds a hierarchy that has heard nothing.
func New(config Config) (*Hierarchy, error) {
	if err := config.Validate(); err != nil {
		return nil, err
	}
	return &Hierarchy{config: config}, nil
}

// Hear hands over a hit at or before the end of the coming tick. Hits come in order.
func (h *Hierarchy) Hear(Hit) {}

// Step advances one tick. The result is valid until the next Step.
func (h *Hierarchy) Step() []Prediction { h.now++; return nil }

// Now is the number of steps taken.
func (h *Hierarchy) Now() Tick { return h.now }

// Relearn forgets the rhythm. The clock runs on.
func (h *Hierarchy) Relearn() {}

// Freeze stops or resumes learning.
func (h *Hierarchy) Freeze(bool) {}

// Activity is the output of the latest Step.
func (h *Hierarchy) Activity() Activity { return Activity{Ahead: h.now.Time() + h.config.Horizon} }

// Status describes what has been learned.
func (h *Hierarchy) Status() Status { return Status{} }

// MotorField copies the Motor layer's pressure into field.
func (h *Hierarchy) MotorField(*Field) {}
