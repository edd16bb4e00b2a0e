package study

// PublishedIntervals are mean Tatum intervals from the paper's table, in ms.
type PublishedIntervals struct {
	GRU         float64 `json:"gru_ms"`
	Transformer float64 `json:"transformer_ms"`
	Before      float64 `json:"before_ms"`
	After       float64 `json:"after_ms"`
}

// published is indexed by pattern and BPM. The paper's table leaves out 10010.
var published = map[string]map[float64]PublishedIntervals{
	"101001": {
		60: {266.88, 271.66, 568.90, 497.31}, 100: {184.99, 235.30, 544.67, 900.00}, 140: {152.95, 158.22, 322.69, 421.50},
	},
	"101000": {
		60: {383.10, 586.76, 615.94, 750.57}, 100: {228.81, 223.10, 458.91, 600.00}, 140: {181.11, 205.22, 527.25, 420.27},
	},
	"10101001": {
		60: {264.48, 262.63, 604.71, 497.81}, 100: {174.37, 209.62, 456.74, 482.33}, 140: {148.96, 150.02, 307.95, 419.89},
	},
	"1001001010": {
		60: {316.73, 427.42, 699.64, 497.61}, 100: {193.22, 189.65, 514.21, 428.78}, 140: {150.41, 151.36, 330.27, 525.41},
	},
	"10110010": {
		60: {262.37, 275.97, 568.49, 498.13}, 100: {170.11, 191.46, 407.42, 498.13}, 140: {141.01, 157.67, 330.77, 420.00},
	},
	"101010100100": {
		60: {299.10, 455.40, 701.93, 748.57}, 100: {184.76, 186.68, 483.00, 515.39}, 140: {148.13, 154.74, 298.88, 503.21},
	},
}

// Published returns the paper's figures for the condition, if it has any.
func (c Condition) Published() (PublishedIntervals, bool) {
	intervals, found := published[c.Pattern.String()][c.BPM]
	return intervals, found
}
