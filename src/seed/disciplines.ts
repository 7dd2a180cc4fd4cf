/** The words of one field. Any cause, effect, setting and method of a field make sense together. */
export interface Discipline {
  name: string;
  /** A group that signs articles as an author. */
  group: string;
  /** Singular, as are the effects, so that one verb form serves. */
  causes: string[];
  effects: string[];
  /** Each reads well after "in". */
  settings: string[];
  /** Each reads well after "using". */
  methods: string[];
  /** What a study counts. */
  units: string[];
}

const list = (...lines: string[]): string[] => lines.join("; ").split("; ");

export const ecology: Discipline = {
  name: "Ecology",
  group: "Long-Term Ecology Network",
  causes: list(
    "winter warming; nitrogen deposition; grazing pressure; habitat fragmentation; summer drought",
    "artificial light at night; invasive shrub cover; elevated CO₂; prescribed burning",
  ),
  effects: list(
    "pollinator diversity; soil carbon storage; seedling survival; food-web stability; litter decomposition",
    "breeding success; β-diversity; root biomass",
  ),
  settings: list(
    "upland peatlands; temperate rainforest; chalk grassland; Baltic salt marshes; alpine meadows; urban woodlands",
    "restored floodplains; the Białowieża Forest",
  ),
  methods: list(
    "a long-term field experiment; environmental DNA surveys; joint species distribution models; airborne lidar",
    "a reciprocal transplant; stable isotope analysis",
  ),
  units: list("plots; transects; sites"),
};

export const medicine: Discipline = {
  name: "Epidemiology",
  group: "Multimorbidity Study Group",
  causes: list(
    "statin use; sleep duration; vitamin D status; continuity of care; air pollution exposure; early mobilisation",
    "polypharmacy; social isolation; dietary sodium",
  ),
  effects: list(
    "hospital readmission; cognitive decline; all-cause mortality; quality of life; fracture risk",
    "blood pressure control; length of stay; depressive symptoms",
  ),
  settings: list(
    "adults aged ≥65 years; people with type 2 diabetes; stroke survivors; care home residents",
    "patients with Sjögren’s disease; kidney transplant recipients; rural primary care; patients with heart failure",
  ),
  methods: list(
    "a prospective cohort study; linked health records; a target trial emulation; a nested case–control study",
    "Mendelian randomisation; a national registry",
  ),
  units: list("participants; patients; cases"),
};

export const materials: Discipline = {
  name: "Materials science",
  group: "Thin Film Metrology Consortium",
  causes: list(
    "grain size; oxygen vacancy density; annealing temperature; epitaxial strain; niobium doping",
    "surface passivation; ion irradiation; film thickness; cooling rate",
  ),
  effects: list(
    "thermal conductivity; carrier mobility; fracture toughness; ionic transport; corrosion resistance",
    "magnetic anisotropy; dielectric loss; phase stability",
  ),
  settings: list(
    "halide perovskites; high-entropy alloys; β-Ga₂O₃ films; garnet electrolytes; layered MoS₂; zirconia ceramics",
    "SrTiO₃ heterostructures; printed Ti–6Al–4V",
  ),
  methods: list(
    "neutron diffraction; density functional theory; in situ electron microscopy; Raman spectroscopy",
    "atom probe tomography; Mössbauer spectroscopy",
  ),
  units: list("specimens; samples; compositions"),
};

export const society: Discipline = {
  name: "Social policy",
  group: "Household Panel Collaboration",
  causes: list(
    "housing insecurity; remote working; childcare provision; union membership; broadband access; student debt",
    "public transport coverage; benefit conditionality; parental leave",
  ),
  effects: list(
    "earnings mobility; civic participation; trust in government; household saving; life satisfaction",
    "job retention; the gender pay gap; residential mobility",
  ),
  settings: list(
    "post-industrial towns; the Nordic countries; coastal communities; reunified Germany",
    "first-generation graduates; metropolitan São Paulo; low-income households; R&D-intensive regions",
  ),
  methods: list(
    "household panel data; a natural experiment; a difference-in-differences design; linked census records",
    "a mixed-methods study; a survey experiment",
  ),
  units: list("households; respondents; districts"),
};

export const computing: Discipline = {
  name: "Computer science",
  group: "Open Benchmarking Initiative",
  causes: list(
    "cache locality; workload skew; clock drift; batch size; network partitioning; speculative execution",
    "replica placement; memory pressure; schema evolution",
  ),
  effects: list(
    "tail latency; energy use; recovery time; write amplification; throughput; scheduling fairness; fault tolerance",
    "operating cost",
  ),
  settings: list(
    "distributed key–value stores; serverless platforms; stream processors; edge clusters; graph databases",
    "C++ build systems; federated learning; consensus protocols",
  ),
  methods: list(
    "production traces; deterministic simulation; a queueing model; fault injection; hardware performance counters",
    "a controlled benchmark",
  ),
  units: list("workloads; deployments; configurations"),
};

export const earth: Discipline = {
  name: "Earth science",
  group: "Catchment Observatory Team",
  causes: list(
    "glacier retreat; extreme rainfall; permafrost thaw; groundwater abstraction; land-use change; snowmelt timing",
    "dam removal; wildfire; channel straightening",
  ),
  effects: list(
    "sediment flux; flood frequency; dissolved organic carbon; slope stability; baseflow; bank erosion",
    "methane release; water temperature",
  ),
  settings: list(
    "Himalayan headwaters; the Rhône basin; Arctic deltas; karst catchments; Andean valleys; lowland rivers",
    "the Paraná basin; Icelandic outwash plains",
  ),
  methods: list(
    "satellite radar interferometry; δ¹⁸O tracers; a coupled hydrological model; lake sediment cores",
    "repeat drone surveys; sixty years of gauge records",
  ),
  units: list("catchments; reaches; stations"),
};
