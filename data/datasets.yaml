# The built-in datasets: the paper's six, three more real ones, and three that fairhc generated.
# Each entry under `datasets` is an ordinary definition, as in docs/own-data.md. The files under `files` are
# from the UCI Machine Learning Repository, under CC BY 4.0.

files:
  - name: adult.data
    credit: Becker and Kohavi, UCI Adult (CC BY 4.0)
    sha256: 5b00264637dbfec36bdeaab5676b0b309ff9eb788d63554ca0a249491c86603d
    url: https://archive.ics.uci.edu/static/public/2/adult.zip
    members: [adult.data]
  - name: bank-full.csv
    credit: Moro, Rita and Cortez, UCI Bank Marketing (CC BY 4.0)
    sha256: d1513ec63b385506f7cfce9f2c5caa9fe99e7ba4e8c3fa264b3aaf0f849ed32d
    url: https://archive.ics.uci.edu/static/public/222/bank+marketing.zip
    members: [bank.zip, bank-full.csv] # a zip inside the zip
  # These two are fetched only for a config that names one of their datasets.
  - name: credit.csv
    credit: Yeh, UCI Default of Credit Card Clients (CC BY 4.0)
    sha256: 45bcf4df62ff2e237a74eb155cabfb4bbbc171219a0637daef44fdad07503dd0
    url: https://archive.ics.uci.edu/static/public/350/data.csv
    members: [] # not zipped
    optionalIn: [compare]
  - name: diabetic_data.csv
    credit: Clore, Cios, DeShazo and Strack, UCI Diabetes 130-US Hospitals (CC BY 4.0)
    sha256: 0689e7ec031237dc63031b938805c48377748761a3b26acab621567afa24df97
    url: https://archive.ics.uci.edu/static/public/296/diabetes+130-us+hospitals+for+years+1999-2008.zip
    members: [diabetic_data.csv]
    optionalIn: [compare]

shared:
  census: &census
    file: adult.data
    header: false
    columns:
      [
        age,
        workclass,
        fnlwgt,
        education,
        education-num,
        marital-status,
        occupation,
        relationship,
        race,
        sex,
        capital-gain,
        capital-loss,
        hours-per-week,
        native-country,
        income,
      ]
    features: [age, fnlwgt, education-num, capital-gain, capital-loss, hours-per-week]
    missing: ["?"]
    drop: any
    scale: none
  bank: &bank
    file: bank-full.csv
    # Age stays a feature where it is also the protected attribute, and "unknown" is a value, not a gap.
    features: [age, balance, day, duration, campaign, pdays, previous]
    missing: []
    scale: none

datasets:
  - <<: *census
    name: CensusGender
    protected: { column: sex, groups: { female: [Female], male: [Male] } }
    balance: "1:3"
  - <<: *census
    name: CensusRace
    protected: { column: race, groups: { white: [White] }, otherwise: non-white }
    balance: "1:7"
  - <<: *bank
    name: BankMarriage
    protected: { column: marital, groups: { married: [married] }, otherwise: not married }
    balance: "1:2"
  - <<: *bank
    name: BankAge
    protected: { column: age, bins: [40], closed: left }
    balance: "2:3"
  - <<: *census
    name: CensusMultiColor
    protected: { column: age, bins: [26, 38, 48] }
    alpha: 1/3
  - <<: *bank
    name: BankMultiColor
    protected: { column: age, bins: [30, 38, 48] }
    alpha: 1/3
  # Not the paper's: four crossed groups, for delta.
  - <<: *census
    name: CensusSexRace
    protected:
      - { column: sex, groups: { female: [Female], male: [Male] } }
      - { column: race, groups: { white: [White] }, otherwise: non-white }
    delta: 0.2
  # The features are those of Bera et al. (NeurIPS 2019): the credit limit, age, six bills and six payments.
  - name: CreditSex
    file: credit.csv
    features: [X1, X5, X12, X13, X14, X15, X16, X17, X18, X19, X20, X21, X22, X23]
    protected: { column: X2, groups: { female: [2], male: [1] } }
    balance: "1:2"
    scale: none
  # The features are our own choice: the file's eight counts.
  - name: DiabetesGender
    file: diabetic_data.csv
    features:
      - time_in_hospital
      - num_lab_procedures
      - num_procedures
      - num_medications
      - number_outpatient
      - number_emergency
      - number_inpatient
      - number_diagnoses
    missing: [Unknown/Invalid] # three rows' gender
    protected: { column: gender, groups: { female: [Female], male: [Male] } }
    balance: "2:3"
    scale: none
  # These three are generated, and their files ship in this folder.
  - name: Segregated
    file: segregated.csv
    features: [x, y, z]
    scale: none
    protected: group
    balance: "1:3"
  - name: TwoTowns
    file: two-towns.csv
    features: [x, y]
    scale: none
    protected: group
    alpha: 1/2
  - name: Example
    file: example.csv
    features: [age, income, hours]
    scale: standard
    protected: sex
    alpha: 0.6
