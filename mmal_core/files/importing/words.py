"""The words of headers and labels, in the languages of most shop floors.

A word matches a whole token or, with a star, the start or the end of one; with two stars, any part. An underscore
joins tokens. Case and accents do not count.
"""

# What a column holds. The first that matches wins.
MEANINGS = {
    "variance": "varianc* varianz* variansi varyans* wariancj* дисперс* 方差 分散 σ2 σ_2 sigma_2",
    "deviation": (
        "*deviat* *abweich* sd stdev* stddev* stdv sigma σ ecart desvi* sapma* odchyl* отклон* deviaz* deviasi ско "
        "标准差 標準偏差 표준편차 std_dev dev *afwijking simpangan"
    ),
    "successors": (
        "succ succs succe* sucs sucesor* sucessor* *nachfolg* follower* followed following_task* following precedes "
        "next ardil* sonraki nastep* naslednik* последующ* siguiente* suivant* opvolger* posterior* seguinte* penerus "
        "pengikut 紧后 后续 后置 後続 후행"
    ),
    "predecessors": (
        "pred preds predec* predes* prede preced* presed* prec *vorgaeng* *vorganger* vorrang* anteri* anteced* oncul* "
        "oncel* onceki poprzed* предшеств* предыдущ* prereq* pre_req* prerreq* depend* deps requires must_follow "
        "follows previous prev prior voorgang* pendahulu* mendahului prealable* predchud* foregaende parent parents "
        "pre_task* comes_after 紧前 緊前 前置 前序 先行 前工程 선행 truoc ก่อนหน้า"
    ),
    "take_rate": (
        "take_rate* takerate* einbaurate* verbaurate* ausstattungsquote taux_de_monte fitment penetration 选装率"
    ),
    "work_type": (
        "va nva nnva value_add* work_type type_of_work wertschopf* valeur_ajoutee valor_agregado agrega_valor "
        "katma_deger 增值 付加価値"
    ),
    "duplication_cost": "duplica*",
    "zone": (
        "zone zona zones machine_type* type_of_machine m_c_type mc_type maschinentyp* type_de_machine tipo_de_maquina "
        "tipo_maquina makine_tipi jenis_mesin mounting* montageposition* einbauort* einbaulage bolge strefa зона 区域 "
        "设备类型"
    ),
    "uses": "ergo* reba rula ocra eaws strain shelf* regal* floor_space space fatigue_score belastung* 人因 货架",
    "rating": (
        "rating* performance* pace leistungsgrad* allure* jugement valoracion* calificacion* ritmo avaliacao "
        "penyesuaian темп темпа tempo_faktor* 评比 评定 レイティング"
    ),
    "allowance": (
        "allowance* allow pfd pf_d verteilzeit* *zuschlag* majoration* suplemento* tolerancia* holgura_personal "
        "kelonggaran надбавк* tolerans* maggiorazion* 宽放 寬放 余裕率 여유율"
    ),
    "frequency": "freq* frecuen* haufigkeit* occurrence* repetition* siklik frekans frekuensi 频次 频率 頻度",
    "cycle": (
        "cycle* takt* *takt tact *taktzeit* *zyklus* ciclo cevrim* siklus cykl* ct c_t такт* цикл* 节拍 節拍 周期 "
        "タクト サイクル"
    ),
    "side": "side sides seite* cote lado lato taraf* strona сторона direction* yon 方位 侧",
    "station": (
        "station* workstation* work_cent* workcent* ws stn *arbeitsplatz* arbeitsstation* poste estacion* estacao "
        "posto puesto stazione postazione istasyon* stasiun stanowisk* werkplek werkstation станци* рабочее_место 工位 "
        "工作站 工站 ステーション 작업장 tram สถานี"
    ),
    "demand": (
        "demand* *bedarf* nachfrage stuckzahl menge mix quantity quantite quantidade cantidad qty qte qtd volume share "
        "anteil domanda talep popyt permintaan спрос 需求 需要 数量 수요"
    ),
    "option": "option options optional opcion opcao opzione opsiyon sonderausstattung* 选装 オプション",
    "operator": "operator worker operador operario operateur operatore werker associate 作业员 作業者 操作员",
    "ignore": (
        "skill* level* niveau nivel* *qualifi* people operators workers crew manpower mitarbeiter headcount personen "
        "effectif* note notes comment* remark* *bemerk* observacoes observaciones cost* *kosten* cout* custo* biaya "
        "koszt* стоимост* расценк* 成本 費用 maliyet price preis prix precio weight* gewicht poids peso rpw priorit* "
        "rank* cumul* accum* acumul* kumul* total* sum percent* setup slack date datum fecha risk tool* equipment "
        "machine* maschine* maquina* area height difficult* grade category type group status output capacity "
        "efficiency target score age salary wage year defect* count distance power energy resource* 技能 备注 人数 "
        "разряд pcs"
    ),
    "time": (
        "*time times timing* duration* dur *zeit *zeiten zeit* *dauer* temps duree* tiempo* duracion tempo* durata "
        "duracao sure* zaman* czas* время времени длительн* продолжит* трудоемк* tijd* *tijd duur tid aika cas waktu "
        "durasi sam smv work_content thoi_gian timp 时间 時間 工时 工時 工数 시간 زمن وقت χρονος เวลา समय"
    ),
    "model": (
        "model* variant* product products produkt produit* produto* producto* prodott* urun* wariant* style sku модел* "
        "издели* 型号 车型 产品 機種 車種 モデル 모델"
    ),
    "name": (
        "name* descri* desc *bezeich* *beschreib* *benenn* designation libelle* intitule nom nombre deskripsi nome "
        "denomin* tanim* aciklama* adi ad nazwa opis назван* наименов* описан* omschrijving nama uraian label title "
        "名称 名稱 描述 内容 作業名 작업명"
    ),
    "before": "before from source head vor von avant antes de desde first",
    "after": "after to target tail nach apres despues hasta second_task then",
    "id": "id ids code* codigo* codice kod* код",
    "number": (
        "no nr num number* nummer numero* n nº lfd lp pos row index seq* order ordem orden ordre sira* sl номер № # "
        "序号 编号 番号 번호"
    ),
}

# What a header may say besides.
TOPICS = {
    "kind_of_product": (
        "sedan* saloon* limousine* hatch* suv* crossover* coupe* cabrio* convertible* estate kombi* wagon* van vans "
        "minivan* bus truck* pickup* lorry petrol gasoline benzin* diesel hybrid* phev hev bev ev ice plug_in"
    ),
    "task": (
        "task* operation* op ops opn elemen* activit* job jobs step* process proceso* processo* work_element* vorgang* "
        "*vorgang arbeitsgang* arbeitsschritt* arbeitsfolge avo tatigkeit* aufgabe* tache* etape* tarea* tarefa* "
        "actividad* atividade* operac* operaz* operas* attivita fase gorev* islem* eleman* is_ogesi zadani* czynnos* "
        "aktivitas kegiatan tugas pekerjaan proses операц* задач* работа taak bewerking* handeling cong_doan cong_viec "
        "任务 任務 工序 工步 作业 作業 要素 工程 작업 공정 งาน node"
    ),
    "records": (
        "instance* instancia* run runs iteration* generation* epoch seed algorithm* solver method heuristic gap "
        "timestamp date datum fecha customer* employee* invoice* country city user* gender"
    ),
    "setup": "setup* set_up changeover rust* preparac* reglage hazirlik 换型 段取",
    "value": "value values valor valeur wert deger значение 值",
    "arcs": "arc arcs edge edges relation* relacion* relac* kanten",
    "standard": (
        "standard* std sam smv vorgabe* estandar standart* padrao corrige* corregid* corrigid* corrett* alloue* "
        "allowed adjusted adj tiempo_tipo baku normowan* норма нормат* штучное 标准 標準 표준 มาตรฐาน"
    ),
    "normal": "normal* basic base grundzeit* basico 正常 正味 정미",
    "mean": (
        "average* avg ave mean expected weighted combined mittel* durchschnitt* moyen* medio media promedio ortalama "
        "rata sredni* средн* gemiddeld* esperado ponder* 平均 평균"
    ),
    "observed": (
        "obs raw observ* trial* reading* measure* sample* lap run take messung* gemessen* mesure* releve* chrono* "
        "crono* medic* medid* toma muestra lectura amostra misur* rilev* olcum* gozlem* pengamatan pomiar* замер* "
        "meting* 观测 测量 測定 観測 实测 回目 측정"
    ),
    "likely": "likely probable provavel wahrscheinlich* median mode",
    "extreme": (
        "minimum maximum max minim* maxim* optimist* pessimist* pesimist* otimist* best worst lowest highest lower "
        "upper crash range 最大 最小"
    ),
    "start": "start* begin* beginn anfang* debut inicio inizio baslangic mulai es ls earliest latest начало 开始 開始",
    "finish": "finish* end ende fin fim fine termino bitis selesai ef lf completion конец окончание 结束 終了",
    "no_duration": (
        "cumul* accum* acumul* kumul* running slack float idle leerlauf* ocioso ociosidade holgura folga remaining rpw "
        "positional posicional weight cost* *kosten* date timestamp due deadline percent* pct available disponible "
        "disponivel lead_time cpu runtime solve* 累计 累積"
    ),
    "output": (
        "output* выработк* производительн* 产量 出来高 capacity capacidad* capacite kapazitat throughput uph pph jph "
        "pcs_h* per_hour per_hr por_hora par_heure pro_stunde target 产能"
    ),
    "part_of_time": (
        "manual manuel* manuell* hand machine* maschinen* maquina auto automatic* walk* wait* setup set_up changeover "
        "rust* wege* espera attente transport* travel move handling load unload inspection down* queue* delay va nva "
        "nnva value 手作業 自動 歩行 机器 人工"
    ),
    "version": (
        "old new before after current proposed improved future planned plan actual real target estimate* soll ist alt "
        "neu vorher nachher avant apres ancien nouveau antes despues depois atual prevu reel human robot cobot hrc "
        "collab* operator* worker* operador* operario* mitarbeiter shift day week eski yeni 改善 计划 实际"
    ),
    "sum": "total* sum summe gesamt* toplam suma soma 合计 合計",
    "count": "number_of no_of num_of nb count total anzahl nombre_de numero_de cantidad jumlah sayisi n num",
    "limit": "limit* max maximum grenze* grenzwert* limite* cap 上限",
    "takt": "takt* *takt tact *taktzeit* такт* 节拍 節拍 タクト",
    "shift": (
        "shift* schicht* turno* vardiya* zmian* смен* available verfugbar* disponib* disponiv* working_time "
        "working_hours work_hours operating_time production_time arbeitszeit* jornada ouverture jam_kerja "
        "calisma_suresi фонд_времени 班 稼働 可用"
    ),
    "shifts": "shifts schichten turnos turni equipes vardiya_sayisi 班次",
    "break": "break* lunch pause* pausa* descanso* almoco intervalo* mola* istirahat przerw* перерыв* 休息 休憩",
    "per_day": "day daily tag* jour* dia diari* giorn* gun* hari* dzien* день сутки 日 天",
    "per_hour": "per_hour per_hr hourly por_hora par_heure pro_stunde",
    "per_longer": (
        "week* month* year* annual* woche* monat* jahr* semaine mois an semana* mes mensual mensal ano anual 月 年 周"
    ),
    "summary": (
        "average avg mean median min max minimum maximum target efficiency delay loss idle bottleneck utili* "
        "smoothness output capacity throughput theoretical required stations workstations operators workers manpower "
        "mittel* durchschnitt* moyenne promedio media ortalama eficiencia efficacite effizienz objetivo meta ziel 平均 "
        "平衡率"
    ),
    "filler": (
        "of the per all line balanc* index rate net daily work content grand sub general genel de du des do da del la "
        "le por par pro der je in en unit units pcs piece pieces"
    ),
}

TOTALS = (
    "total totals subtotal totale totaal totalt totaux sum summe zwischensumme gesamt gesamtzeit gesamtsumme somme "
    "suma soma somma toplam razem celkem osszesen summa jumlah tong итого всего сумма 合计 总计 小计 合計 小計 計 합계 "
    "σ συνολο รวม"
)

# The cells of a column of types of work. The first that matches wins.
WORK_TYPES = {
    "necessary": (
        "nnva nvan nva_n nvar rnva enva bnva bva sva nvab semi* necessar* necesari* necessaire* essential required "
        "incidental auxiliar* support* notwendig* gerekli 必要 付随 辅助"
    ),
    "waste": (
        "nva nav non_value* no_value* not_value* nonvalue* non_va waste muda verschwendung nicht_wert* nws gaspillage "
        "sans_valeur* non_valeur* desperdicio no_agrega* nao_agrega* sin_valor israf 浪费 非增值 不增值 ムダ 無駄"
    ),
    "value-adding": (
        "va av value_add* valueadd* value wertschopf* valeur_ajoutee valor_agregado agrega* katma_deger* 增值 正味"
    ),
}
